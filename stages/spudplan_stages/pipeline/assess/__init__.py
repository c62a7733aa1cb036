"""The last stage before publishing: judge every plan, choose the few worth a look, rank them."""

from spudplan_stages.pipeline.assess.changes import activity_changes, well_changes
from spudplan_stages.pipeline.assess.figures import tabulate
from spudplan_stages.pipeline.assess.inputs import AssessInput, Assessment
from spudplan_stages.pipeline.assess.stage import assess

__all__ = ["AssessInput", "Assessment", "activity_changes", "assess", "tabulate", "well_changes"]

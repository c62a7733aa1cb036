"""The last stage before publishing: judge every plan, choose the few worth a look, rank them."""

from spudplan_stages.pipeline.assess.changes import well_changes
from spudplan_stages.pipeline.assess.inputs import AssessInput, Assessment
from spudplan_stages.pipeline.assess.stage import assess

__all__ = ["AssessInput", "Assessment", "assess", "well_changes"]

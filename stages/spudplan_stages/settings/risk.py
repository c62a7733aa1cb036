"""Settings of the Monte Carlo estimate of risk."""

from spudplan_stages.settings.section import Section


class Risk(Section):
    pass

"""Settings that say how to read the user's tables."""

from spudplan_stages.settings.section import Section


class Input(Section):
    pass

"""Settings that bound what is kept on disk."""

from spudplan_stages.settings.section import Section


class Prune(Section):
    pass

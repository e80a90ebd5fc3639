from ..text import tr
from ..view import View


class SummaryView(View):
    name = "summary"
    title = tr("Summary")
    order = 0
    primary = True


VIEWS = [SummaryView]

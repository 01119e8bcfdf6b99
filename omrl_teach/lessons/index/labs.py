"""The course's opening figure."""

from ...widgets import controls as c
from ...widgets.attention import Attention
from ...widgets.run_lab import SCRUBBERS


class Overview(Attention):
    title = "A robot learns to serve every guest"
    controls = (c.K_slider(100), c.L_slider(30), c.M_slider(32), c.DELTA, *SCRUBBERS)

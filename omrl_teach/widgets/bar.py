"""The strip of controls and buttons above a lab's picture."""

from collections.abc import Callable, Iterable, Sequence

import ipywidgets as widgets

from .controls import Control, Scrubber


class Bar(widgets.Box):
    """`inputs` has each control's widget by name, and `players` each scrubber's ▶ button."""

    def __init__(self, controls: Sequence[Control]) -> None:
        super().__init__()
        self.inputs, self.players = {}, {}
        for control in controls:
            self.inputs[control.name] = widget = control.build().add_class(f"omrl-{control.name}")
            self.children += (widget,)
            if isinstance(control, Scrubber) and control.play:
                play = widgets.Play(widget.value, min=1, max=widget.max, interval=250)
                play.show_repeat = False
                widgets.dlink((widget, "max"), (play, "max"))
                play.link = widgets.jslink((widget, "value"), (play, "value"))
                self.players[f"play {control.name}"] = play
                self.children += (play,)
        self.add_class("omrl-controls")

    def add_buttons(
        self, labels: Iterable[str], press: Callable[[str], object], more: list[widgets.Widget]
    ) -> None:
        buttons = [widgets.Button(description=label) for label in labels]
        for button in buttons:
            button.on_click(lambda button: press(button.description))
        if buttons or more:
            self.children += (widgets.Box(buttons + more).add_class("omrl-buttons"),)

    def ids(self) -> dict[str, str]:
        return {name: widget.model_id for name, widget in (self.inputs | self.players).items()}

    def take(self, moves: dict[str, object]) -> None:
        """Make moves that were lost on the way. The browser knows a listed value by its index."""
        for name, widget in self.inputs.items():
            if name in moves:
                setattr(widget, "index" if widget.has_trait("index") else "value", moves[name])

    def resend(self) -> None:
        for widget in self.inputs.values():
            widget.send_state()
        for play in self.players.values():
            play.send_state("max")  # the browser ties its value to the scrubber's

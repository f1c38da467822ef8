"""A matplotlib figure that a notebook shows, whether or not pyplot has been used there."""

import io

from matplotlib.figure import Figure


class Picture(Figure):
    def rendered(self, form: str) -> bytes:
        """Return the contents of a png, svg or pdf file."""
        buffer = io.BytesIO()
        self.savefig(buffer, format=form)
        return buffer.getvalue()

    def _repr_png_(self) -> bytes:
        return self.rendered("png")

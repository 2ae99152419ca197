"""The errors that a user can cause, and how their text is shown."""

from typing import Any


class InputError(ValueError):
    """Input that cannot be used, with the file and line where they are known.

    If it has ended a check, `verdict` has what was found until then.
    """

    verdict: Any = None

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.line = line

    def at(self, file: str | None, line: int | None = None) -> "InputError":
        """Fill in the parts of the place that the raiser did not know."""
        self.file = self.file or file
        self.line = self.line or line
        return self

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause


class CutOffError(InputError):
    """The input stops in the middle of a line or of a compressed stream."""


class UnreadableError(InputError):
    """The system cannot open or read the file, which is no fault of any line."""

    def at(self, file: str | None, line: int | None = None) -> InputError:
        return super().at(file)


class OutputError(OSError):
    """An output could not be written: a full disk, a closed pipe, a missing folder.

    If it was the report of a check, `verdict` has what was found.
    """

    verdict: Any = None


def printable(text: str) -> str:
    """Escape control characters, so that text from a file cannot steer a terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quote(text: str, width: int = 60) -> str:
    """A short quotation of a user's text, for a message."""
    return "'" + printable(text[:width]) + ("...'" if len(text) > width else "'")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"

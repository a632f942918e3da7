"""What an import has to tell the user."""

from dataclasses import dataclass, field

from linewright.core.errors import Fault


@dataclass(frozen=True, slots=True)
class Skipped:
    """A row, counted from 1, or with None a whole sheet."""

    sheet: str
    row: int | None
    reason: str

    def __str__(self) -> str:
        return f"{self.sheet}, row {self.row}: {self.reason}" if self.row else f"{self.sheet}: {self.reason}"


@dataclass
class Findings:
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)

    def refuse(self, where: str, message: str) -> None:
        self.faults.append(Fault(message, where))

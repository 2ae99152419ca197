"""The lines of an explanation log. docs/logs.md describes the format. This module is compiled."""

import re
from collections.abc import Callable, Iterator
from typing import Final

from ..errors import CutOffError, InputError, counted, quote
from ..model import Model
from ..reader import split_lines
from ..records import End
from ..steps import Remembering
from .literals import FALSE, TRUE, UNNAMED
from .other_output import is_rest_of_other_output, looks_like_ours, may_start_with_other_output
from .run import LogRun
from .spelling import in_plain_signs
from .statements import (
    AS_NOGOOD,
    BY_CHUFFED,
    CONCLUDES_TRUE,
    HAS_FALSE_REASON,
    HAS_UNNAMED,
    ORDINARY,
    WITH_ARROW,
    Explanation,
    NewRun,
)

FORMAT: Final = "lcg-log"
VERSION: Final = 1
_COUNTED: Final = "counted"
_ARROW: Final = re.compile(r"(?<!<)(?:->|=>)")
_KEYWORD: Final = re.compile(rf"({FORMAT}|define|bound|solution|block|nogood|end|count)\s*:(.*)")
_TAG: Final = re.compile(r"(rule|by):\s*((?:(?!->|[<>]-?[0-9])[^\s=])+)$")
_CHUFFED: Final = re.compile(r"-?[0-9]+,((?:[^,\[]|\[[^\]]*\])*+),")
_COMMENT: Final = re.compile(r"%|#|//")
_REMEMBERED_BYTES: Final = 48 * 2**20
_MAX_LISTED: Final = 10_000
_MAX_PREFIX_WORDS: Final = 8
_COMMA: Final = ord(",")


class _Passed:
    """A line that says nothing to us. If it `is_suspect`, it may hide one that does."""

    def __init__(self, is_skipped: bool, is_suspect: bool) -> None:
        self.is_skipped: Final = is_skipped
        self.is_suspect: Final = is_suspect


class _Statement:
    def __init__(self, keyword: str, text: str) -> None:
        self.keyword: Final = keyword
        self.text: Final = text


class _Suspect:
    """A line that can be read, but that other output may have changed."""

    def __init__(self, item: object) -> None:
        self.item: Final = item


_BLANK: Final = _Passed(False, False)
_OTHER: Final = _Passed(True, False)
_LOST: Final = _Passed(True, True)


def looks_like_log(line: str) -> bool:
    line = in_plain_signs(line).strip()
    return bool(_ARROW.search(line) or _KEYWORD.match(line) or _CHUFFED.match(line))


class LogReader:
    """With a `prefix`, the log is what follows it on a line; with `skip_other`, the lines that look
    as if they were of it. `wrap` makes what stands for an explanation, each time that it is read.

    `suspects` are the lines that may hide one of the log's. `gaps` say why else the log may not be
    whole, each with its line.
    """

    def __init__(
        self, name: str, chunks: Iterator[bytes], given: Model, prefix: str | None, skip_other: bool
    ) -> None:
        self.name: Final = name
        self.run = LogRun(name, given)
        self.wrap: Callable[[Explanation], object] = _itself
        self.line = 0
        self.skipped = 0
        self.suspects: Final[list[int]] = []
        self.gaps: Final[list[tuple[int, str]]] = []
        self.likely_prefix: str | None = None
        self.unended: int | None = None  # the last line, if it has no line end
        self._given: Final = given
        self._chunks: Final = chunks
        self._prefix: Final = None if prefix is None else prefix.strip()
        self._is_mixed: Final = skip_other or prefix is not None
        self._skip_other: Final = skip_other
        self._known = Remembering(self._decode, _REMEMBERED_BYTES)
        self._read = 0  # lines of this run, but for its header and its count
        self._read_before = 0
        self._raw = b""  # the line that is being read
        self._is_counted = self._is_by_chuffed = False
        self._closed_by = ""

    def batches(self) -> Iterator[tuple[int, list[object]]]:
        """What consecutive lines say, with the number of the first; None for a line that says
        nothing. A statement is a batch of its own, since it may change what later lines mean."""
        items: list[object] = []
        try:
            for lines, unfinished in split_lines(self._chunks):
                self.unended = self.line + 1 if unfinished and lines[0].strip() else None
                for raw in lines:
                    self.line += 1
                    item = self._take(raw)
                    if not isinstance(item, _Statement):
                        items.append(item)
                        continue
                    before, items = items, []
                    yield self.line - len(before), before
                    yield self.line, [self._statement(item.keyword, item.text)]
                before, items = items, []
                yield self.line + 1 - len(before), before
        except InputError as error:
            is_between_lines = isinstance(error, CutOffError)
            failure = self._refusal(error).at(self.name, self.line + is_between_lines)
            last = self.line + is_between_lines
        else:
            self.line -= self.unended is None
            self._close_run()
            if not (self._read or self._read_before):
                lacking = f"no line has the prefix {quote(self._prefix or '')}"
                self.gaps.append((1, lacking if self._prefix else "the log has no explanation"))
            return
        yield last - len(items), items
        raise failure

    def _refusal(self, error: InputError) -> InputError:
        if self.unended and self._read and not isinstance(error, CutOffError):
            return CutOffError(f"the last line is cut off ({error.cause})")
        return error

    def item_of(self, raw: bytes) -> object:
        """What `wrap` makes of a line, if it is a plain explanation. Raises InputError."""
        item = self._known.decode(_without_node(raw))
        return None if isinstance(item, _Passed | _Statement | _Suspect) else item

    def _take(self, raw: bytes) -> object:
        self._raw = raw
        item = self._known.decode(_without_node(raw))
        if isinstance(item, _Passed):
            self.skipped += item.is_skipped
            if item.is_suspect:
                self._suspect(raw)
            return None
        if isinstance(item, _Suspect):
            self._suspect(raw)
            item = item.item
        if not isinstance(item, _Statement) or item.keyword not in (FORMAT, "count"):
            if self._closed_by:
                raise InputError(f"nothing but a new header may follow the {self._closed_by}")
            self._read += 1
        return item

    def _suspect(self, raw: bytes) -> None:
        if not self.suspects and self._prefix is None:
            self.likely_prefix = self._prefix_in(in_plain_signs(raw.decode(errors="replace")))
        if len(self.suspects) < _MAX_LISTED:
            self.suspects.append(self.line)

    def _decode(self, raw: bytes) -> object:
        text = in_plain_signs(raw.decode(errors="replace")).strip(" \t\f\x1a")
        is_suspect = False
        if self._prefix is not None:
            before, found, after = text.partition(self._prefix) if self._prefix else ("", " ", text)
            if not found:
                return self._passed(text) if text else _BLANK
            text, is_suspect = after.lstrip(), bool(before) and self._is_ours(before)
        whole = text
        if "%" in text or "#" in text or "//" in text:
            comment = _COMMENT.split(text, 1)
            text = comment[0].rstrip()
            may_hide_ours = self._is_mixed or not text
            has_ours = may_hide_ours and _ARROW.search(comment[1]) is not None
            has_ours = has_ours or ((self._is_mixed or self._is_by_chuffed) and not text)
            is_glued = self._is_mixed and bool(text) and text == comment[0]
            is_suspect = is_suspect or is_glued or (has_ours and self._is_ours(comment[1]))
        if not text:
            return _LOST if is_suspect or self._hides_statement(whole) else _BLANK
        item = self._content(text)
        if item is None:
            return self._passed(whole)
        if self._skip_other and self._prefix is None and may_start_with_other_output(text):
            is_suspect = is_suspect or _CHUFFED.match(text) is None
        return _Suspect(item) if is_suspect else item

    def _hides_statement(self, comment: str) -> bool:
        """As in `%lcg nogood: x>=1`, where the prefix was not given."""
        words = comment.split(None, 1)
        has_prefix = len(words) == 2 and words[0].strip("%#/") != ""
        return has_prefix and _KEYWORD.match(words[1]) is not None and self._is_ours(words[1])

    def _is_ours(self, text: str) -> bool:
        return looks_like_ours(text, self.run.is_name)

    def _passed(self, text: str) -> _Passed:
        is_rest = self._prefix is None and is_rest_of_other_output(text)
        return _LOST if is_rest or self._is_ours(text) else _OTHER

    def _content(self, text: str) -> object:
        """None for other output."""
        keyword = _KEYWORD.match(text)
        if keyword is not None and keyword[1] == "nogood":
            return self.wrap(self._judged(self.run.literals.read(keyword[2]), FALSE, AS_NOGOOD))
        if keyword is not None:
            return _Statement(keyword[1], keyword[2].strip())
        arrow = _ARROW.search(text) if "->" in text or "=>" in text else None
        if arrow is not None:
            try:
                return self.wrap(self._with_arrow(text[: arrow.start()], text[arrow.end() :]))
            except InputError as error:
                prefix = self._prefix_in(text) if self._prefix is None else None
                advice = (
                    f"; if each line has {quote(prefix or '')} before it, give that as --prefix"
                )
                raise InputError(error.cause + (advice if prefix else "")) from None
        chuffed = _CHUFFED.match(text)
        if chuffed is not None:
            return self.wrap(self._by_chuffed(text[chuffed.end() :], chuffed[1]))
        if not self._skip_other:
            raise InputError(
                f"{quote(text)} is no line of a log, such as x>=1 y<=2 -> z>=3; if it is the "
                "solver's other output, give --skip-other-output or --prefix"
            )
        return None

    def _prefix_in(self, text: str) -> str | None:
        """The word after which the text is an explanation, unless it is more likely a literal."""
        words = text.split()
        for count in range(1, min(len(words), _MAX_PREFIX_WORDS)):
            if re.search("[<>=]", words[count - 1]):
                break
            rest = " ".join(words[count:])
            arrow = _ARROW.search(rest)
            try:
                if arrow is not None:
                    self._with_arrow(rest[: arrow.start()], rest[arrow.end() :])
                if (arrow or _KEYWORD.match(rest)) and words[count - 1].strip("%#/"):
                    return words[count - 1]
            except InputError:
                continue
        return None

    def _with_arrow(self, left: str, right: str) -> Explanation:
        tags: dict[str, str] = {}
        right = right.rstrip()
        while ":" in right:
            tag = _TAG.match(right, max(right.rfind("rule:"), right.rfind("by:"), 0))
            if tag is None or right[max(tag.start() - 1, 0) : tag.start()].isalnum():
                raise InputError("only rule:WORD and by:NUMBERS may follow the conclusion")
            if tag[1] in tags:
                raise InputError(f"{tag[1]}: stands twice")
            tags[tag[1]], right = tag[2].rstrip(",;"), right[: tag.start()].rstrip(" \t,;")
        reason, concluded = self.run.literals.read(left), self.run.literals.read(right)
        if len(concluded) != 1:
            raise InputError(f"one literal or false must follow the arrow, not {len(concluded)}")
        by = self.run.cited(tags["by"], reason + concluded) if "by" in tags else None
        return self._judged(reason, concluded[0], WITH_ARROW, by, tags.get("rule"))

    def _by_chuffed(self, left: str, right: str) -> Explanation:
        literals = self.run.literals
        reason = literals.read_chuffed(left, TRUE)  # each literal of a reason was true
        concluded = literals.read_chuffed(right, UNNAMED)
        lit = concluded[0] if len(concluded) == 1 else UNNAMED
        self._is_by_chuffed = True
        explanation = self._judged(reason, lit, BY_CHUFFED)
        node = self._raw[:18].partition(b",")[0]
        explanation.node = int(node) if node.isdigit() else None
        return explanation

    def _judged(
        self,
        reason: list[str],
        lit: str,
        form: int,
        by: tuple[str, ...] | None = None,
        rule: str | None = None,
    ) -> Explanation:
        standing = HAS_UNNAMED if lit == UNNAMED else ORDINARY
        kept = []
        for literal in reason:
            if len(literal) > len(FALSE) or literal not in (TRUE, FALSE, UNNAMED):
                kept.append(literal)
            elif literal != TRUE:
                standing = max(standing, HAS_FALSE_REASON if literal == FALSE else HAS_UNNAMED)
        standing = max(standing, CONCLUDES_TRUE) if lit == TRUE else standing
        rule = "nogood" if form == AS_NOGOOD else rule
        return Explanation(kept, None if lit == FALSE else lit, standing, form, by, rule)

    def _statement(self, keyword: str, text: str) -> object:
        run = self.run
        if keyword == "define":
            run.define(text, self.line)
        elif keyword == "bound":
            return run.assume(text)
        elif keyword in ("solution", "block"):
            return run.solution(text, is_blocked=keyword == "block")
        elif keyword == "end":
            claim: End = run.claim(text)
            self._closed_by = "end"
            return claim
        elif keyword == "count":
            self._count(text)
        else:
            return self._header(text)
        return None

    def _count(self, text: str) -> None:
        if re.fullmatch("[0-9]{1,18}", text) is None:
            raise InputError(f"count: takes the number of lines, not {quote(text)}")
        if int(text) != self._read:
            written = counted(int(text), "line")
            self.gaps.append((self.line, f"the run wrote {written}, but {self._read:,} were read"))
        self._is_counted, self._closed_by = False, "count"

    def _header(self, text: str) -> NewRun | None:
        version, _, promise = text.partition(" ")
        if version != str(VERSION) or promise.strip() not in ("", _COUNTED):
            raise InputError(
                f"the log has format version {quote(text)}; this release reads {VERSION}"
            )
        self._close_run()
        if self.unended:
            self.gaps.append((self.line, "the log ends in a header, so it is cut off"))
        is_new = bool(self._read)
        self._read_before += self._read
        self._read, self._closed_by, self._is_counted = 0, "", promise.strip() == _COUNTED
        if not is_new:
            return None
        self.run = LogRun(self.name, self._given)
        self._known = Remembering(self._decode, _REMEMBERED_BYTES)
        return NewRun()

    def _close_run(self) -> None:
        if self._is_counted:
            self.gaps.append((self.line, "the run has no closing count, so it is cut off"))


def _itself(explanation: Explanation) -> object:
    return explanation


def _without_node(raw: bytes) -> bytes:
    """Chuffed starts a line with the number of its search node, which would hide a repeat."""
    at = 0
    while at < len(raw) and 48 <= raw[at] <= 57:
        at += 1
    return b"0" + raw[at:] if 0 < at < len(raw) and raw[at] == _COMMA else raw

"""Wrapping, shortening and indenting paragraphs."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = ["TextWrapper", "wrap", "fill", "dedent", "indent", "shorten"]

_SPACES = " \t\n\r\v\f"


def _kind_of(character: str) -> str:
    """`a` for a letter, `1` for a digit, `.` for punctuation that may end a word, `-` for itself, else `?`."""
    if character.isdecimal():
        return "1"
    if character.isalnum() or character == "_":
        return "a"
    return "." if character in "!\"'&.,?" else "-" if character == "-" else "?"


def _syllables(word: str) -> list[str]:
    """A word may break after a hyphen between letters, and on both sides of a dash."""
    kinds = "".join(map(_kind_of, word))
    cuts = [0]
    hyphen = kinds.find("-", 1)
    while hyphen > 0:
        after = hyphen + 1
        while kinds.startswith("-", after):
            after += 1
        if after - hyphen > 1:
            if kinds[hyphen - 1] in "a1." and kinds.startswith(("a", "1"), after):
                cuts += [hyphen, after]
        elif kinds.endswith(("aa", "a-a"), 0, hyphen) and kinds.startswith(("aa", "a-a"), after):
            cuts.append(after)
        hyphen = kinds.find("-", after)
    return [word[start:end] for start, end in zip(cuts, cuts[1:] + [len(word)])]


def _ends_sentence(word: str) -> bool:
    ending = (word[:-1] if word.endswith(("'", '"')) else word)[-2:]
    return len(ending) == 2 and "a" <= ending[0] <= "z" and ending[1] in ".!?"


class TextWrapper:
    def __init__(
        self,
        width: int = 70,
        initial_indent: str = "",
        subsequent_indent: str = "",
        expand_tabs: bool = True,
        replace_whitespace: bool = True,
        fix_sentence_endings: bool = False,
        break_long_words: bool = True,
        drop_whitespace: bool = True,
        break_on_hyphens: bool = True,
        tabsize: int = 8,
        *,
        max_lines: int | None = None,
        placeholder: str = " [...]",
    ) -> None:
        self.width, self.max_lines, self.placeholder = width, max_lines, placeholder
        self.initial_indent, self.subsequent_indent = initial_indent, subsequent_indent
        self.expand_tabs, self.tabsize = expand_tabs, tabsize
        self.replace_whitespace, self.drop_whitespace = replace_whitespace, drop_whitespace
        self.break_long_words, self.break_on_hyphens = break_long_words, break_on_hyphens
        self.fix_sentence_endings = fix_sentence_endings

    def fill(self, text: str) -> str:
        return "\n".join(self.wrap(text))

    def wrap(self, text: str) -> list[str]:
        if self.width <= 0:
            raise ValueError(f"invalid width {self.width!r} (must be > 0)")
        if self.max_lines is not None:
            last_indent = self.subsequent_indent if self.max_lines > 1 else self.initial_indent
            if len(last_indent + self.placeholder.lstrip()) > self.width:
                raise ValueError("placeholder too large for max width")
        pending = self._chunks_of(text)[::-1]
        lines = []
        while pending:
            margin = self.subsequent_indent if lines else self.initial_indent
            room = self.width - len(margin)
            if lines and self._is_droppable(pending[-1]):
                pending.pop()
            chunks = self._take_line(pending, room)
            if not chunks:
                continue
            line = "".join(chunks)
            if self.max_lines is not None and len(lines) + 1 >= self.max_lines:
                is_all = not pending or (len(pending) == 1 and self._is_droppable(pending[0]))
                if not is_all or len(line) > room:
                    return self._cut_short(lines, margin, chunks)
            lines.append(margin + line)
        return lines

    def _chunks_of(self, text: str) -> list[str]:
        if self.expand_tabs:
            text = text.expandtabs(self.tabsize)
        if self.replace_whitespace:
            for space in _SPACES[1:]:
                text = text.replace(space, " ")
        chunks = self._split(text)
        if self.fix_sentence_endings:
            for index in range(1, len(chunks)):
                if chunks[index] == " " and _ends_sentence(chunks[index - 1]):
                    chunks[index] = "  "
        return chunks

    def _split(self, text: str) -> list[str]:
        """Runs of space, and the pieces of words between which a line may break."""
        is_space = [character in _SPACES for character in text]
        ends = [index + 1 for index in range(len(text)) if is_space[index + 1 : index + 2] != [is_space[index]]]
        chunks = []
        for start, end in zip([0] + ends, ends):
            run = text[start:end]
            chunks += _syllables(run) if self.break_on_hyphens is True and "-" in run else [run]
        return chunks

    def _is_droppable(self, chunk: str) -> bool:
        return self.drop_whitespace and not chunk.strip()

    def _take_line(self, pending: list[str], room: int) -> list[str]:
        chunks = []
        left = room
        while pending and len(pending[-1]) <= left:
            left -= len(pending[-1])
            chunks.append(pending.pop())
        if pending and len(pending[-1]) > room:
            if self.break_long_words:
                word = pending.pop()
                # At least one character goes on each line, however deep the indent.
                head = word[: left if room > 0 else 1]
                through_hyphen = head[: head.rfind("-") + 1]
                if self.break_on_hyphens and head != word and through_hyphen.strip("-"):
                    head = through_hyphen
                chunks.append(head)
                if head != word:
                    pending.append(word[len(head) :])
            elif not chunks:
                chunks.append(pending.pop())
        if chunks and self._is_droppable(chunks[-1]):
            chunks.pop()
        return chunks

    def _cut_short(self, lines: list[str], margin: str, chunks: list[str]) -> list[str]:
        """Puts the placeholder after the last word that leaves room for it."""
        room = self.width - len(self.placeholder)
        for count in range(len(chunks), 0, -1):
            line = margin + "".join(chunks[:count])
            if chunks[count - 1].strip() and len(line) <= room:
                return lines + [line + self.placeholder]
        if lines and len(lines[-1].rstrip()) <= room:
            return lines[:-1] + [lines[-1].rstrip() + self.placeholder]
        return lines + [margin + self.placeholder.lstrip()]


def wrap(text: str, width: int = 70, **options: Any) -> list[str]:
    return TextWrapper(width, **options).wrap(text)


def fill(text: str, width: int = 70, **options: Any) -> str:
    return TextWrapper(width, **options).fill(text)


def shorten(text: str, width: int, **options: Any) -> str:
    return fill(" ".join(text.split()), width, max_lines=1, **options)


def dedent(text: str) -> str:
    lines = [line if line.strip(" \t") else "" for line in text.split("\n")]
    margins = [line[: -len(line.lstrip(" \t"))] for line in lines if line]
    # What the first and the last in sorted order share, all share.
    shared, last = min(margins, default=""), max(margins, default="")
    while not last.startswith(shared):
        shared = shared[:-1]
    return "\n".join(line[len(shared) :] for line in lines)


def indent(text: str, prefix: str, predicate: Callable[[str], object] | None = None) -> str:
    is_wanted = str.strip if predicate is None else predicate
    return "".join(prefix + line if is_wanted(line) else line for line in text.splitlines(keepends=True))

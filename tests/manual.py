"""The commands that the manual shows, with what it says they print."""

import re
import shlex


def examples(page):
    """Yield the words after `gdw` and the output of each command. A backslash continues a command."""
    for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.DOTALL):
        for example in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
            command, output = example.split("\n", 1)
            yield shlex.split(command)[1:], output.strip()

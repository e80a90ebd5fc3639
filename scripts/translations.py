"""Write or update the file that a translator fills in: translations.py LANGUAGE [FOLDER], such as `de`.

Qt's lupdate would file each text under its class, and would miss the names that come from the report.
"""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

PACKAGE = Path(__file__).parents[1] / "freecad" / "asmsemantics"
CONTEXT = "AsmSemantics"


def texts() -> Iterator[str]:
    for file in sorted(PACKAGE.rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2] in ("tr", "begin"):
                yield from _literals(node.args[:1])
            elif file.parent.name == "model":
                yield from (name.replace("_", " ") for name in _report_names(node) if name)


def _report_names(node: ast.AST) -> list[str]:
    """The closed sets of the model, which the panel shows through `words`."""
    if isinstance(node, ast.Subscript) and ast.unparse(node.value) == "Literal":
        return _literals(list(ast.walk(node.slice)))
    return _literals(node.keys) if isinstance(node, ast.Dict) else []


def _literals(nodes: list) -> list[str]:
    return [node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)]


def write(language: str, folder: Path) -> Path:
    """Translations that the file has are kept."""
    file = folder / f"{CONTEXT}_{language}.ts"
    earlier = ElementTree.parse(file).iter("message") if file.exists() else ()
    translated = {message.findtext("source"): message for message in earlier if message.findtext("translation")}
    root = ElementTree.Element("TS", version="2.1", language=language)
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = CONTEXT
    for text in dict.fromkeys([*texts(), *translated]):
        if text in translated:
            context.append(translated[text])
        else:
            message = ElementTree.SubElement(context, "message")
            ElementTree.SubElement(message, "source").text = text
            ElementTree.SubElement(message, "translation", type="unfinished")
    ElementTree.indent(root)
    folder.mkdir(parents=True, exist_ok=True)
    ElementTree.ElementTree(root).write(file, encoding="utf-8", xml_declaration=True)
    return file


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    print(write(sys.argv[1], Path(sys.argv[2]) if len(sys.argv) > 2 else PACKAGE / "gui" / "translations"))

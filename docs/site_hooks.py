"""Makes a site of pages that are written to be read in the repository."""

import html
import re
from pathlib import Path

from latex2mathml.converter import convert
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).resolve().parent.parent
AT_ROOT = {"index.md": "README.md", "CHANGELOG.md": "CHANGELOG.md", "CONTRIBUTING.md": "CONTRIBUTING.md"}
# Few systems have a font that can draw a root or a sum.
MATH_FONT = Path("/usr/share/texmf/fonts/opentype/public/lm-math/latinmodern-math.otf")
STYLE = """@font-face { font-family: site-math; src: url(math.otf) } math { font-family: site-math, math }
.md-typeset :not(pre) > code { display: inline-block }"""
LINK = re.compile(r'(\]\(|src=")(?!https?:)([^)"#\s]+)')


def place_of(target: Path) -> str:
    """In the site. A file of the project gets a page that shows it."""
    name = target.resolve().relative_to(ROOT).as_posix()
    if name.startswith("docs/"):
        return name.removeprefix("docs/")
    return next(
        (page for page, own in AT_ROOT.items() if own == name), f"source/{name.replace('/', '-').lstrip('.')}.md"
    )


def on_files(files: Files, config: MkDocsConfig) -> Files:
    pages = {page: (ROOT / name).read_text("utf-8") for page, name in AT_ROOT.items()}
    pages["python_reference.md"] = "# Python reference\n\n::: buffered_contours\n"
    for source in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
        for target in (source.parent / link for _, link in LINK.findall(source.read_text("utf-8"))):
            if target.is_file() and place_of(target).startswith("source/"):
                title, text = target.resolve().relative_to(ROOT).as_posix(), target.read_text("utf-8")
                pages[place_of(target)] = f"# {title}\n\n````{target.suffix[1:]}\n{text}````\n"
    pages["assets/site.css"] = STYLE
    if MATH_FONT.is_file():
        files.append(File.generated(config, "assets/math.otf", abs_src_path=str(MATH_FONT)))
    for page, text in pages.items():
        files.append(File.generated(config, page, content=text))
    reference = ROOT / "build-reference" / "html"
    for each in filter(Path.is_file, reference.rglob("*")):
        files.append(File.generated(config, f"cpp/{each.relative_to(reference).as_posix()}", abs_src_path=str(each)))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    if page.file.src_uri.startswith("source/"):
        return markdown
    folder = ROOT if page.file.src_uri in AT_ROOT else ROOT / "docs"
    return LINK.sub(lambda link: link[1] + place_of(folder / link[2]), markdown)


def on_page_content(content: str, **_: object) -> str:
    """Equations become MathML, so that a page needs no script from elsewhere."""

    def drawn(match: re.Match[str]) -> str:
        if match[1] == "span":
            return convert(html.unescape(match[2]))
        equation = convert(html.unescape(match[2]), display="block")
        return f'<div style="overflow: auto hidden; padding: 0.3em">{equation}</div>'

    return re.sub(r'<(span|div) class="arithmatex">\s*\\[(\[](.*?)\\[)\]]\s*</\1>', drawn, content, flags=re.DOTALL)

"""Build the site with Sphinx and MyST-NB: notebooks, manual, ledger and API, needing no network.

`staging` copies the pages to a scratch folder, `contents` writes the sidebar and the API's pages,
and `extension` adjusts how Sphinx renders and searches them.
"""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace

from lowloss.experiments.harness.site.staging import Staging

_SETTINGS: dict[str, Any] = {
    "project": "lowloss",
    "copyright": "The lowloss developers",
    "extensions": [
        "myst_nb",
        "sphinx.ext.autodoc",
        "sphinx.ext.napoleon",
        "sphinx-mathjax-offline",
        f"{__name__}.extension",
    ],
    "html_theme": "furo",
    "html_title": "lowloss",
    "html_copy_source": False,
    "html_static_path": [str(Path(__file__).with_name("static"))],
    "html_css_files": ["site.css"],
    "default_role": "literal",
    "add_module_names": False,
    "autodoc_member_order": "bysource",
    "napoleon_use_ivar": True,
    "maximum_signature_line_length": 90,
    "myst_enable_extensions": ["dollarmath"],
    "myst_dmath_double_inline": True,
    "myst_heading_anchors": 3,
    "nb_execution_mode": "off",
    "nb_render_markdown_format": "myst",
    "nb_code_prompt_show": "Show the code",
    "nb_code_prompt_hide": "Hide the code",
}


def build_site(root: Path, target: Path) -> None:
    """Render the checkout at ``root``, with its notebooks' saved outputs, into ``target``.

    Raises
    ------
    RuntimeError
        If Sphinx warns, as it does of a link that leads nowhere.
    """
    with TemporaryDirectory() as scratch, docutils_namespace():
        source = Path(scratch, "source")
        Staging(root, source).copy_all()
        # MyST-NB leaves a working folder beside its output, so that is in the scratch folder too.
        built, doctrees = Path(scratch, "built"), Path(scratch, "doctrees")
        sphinx = Sphinx(
            source, None, built, doctrees, "html", dict(_SETTINGS), status=None,
            warning=sys.stderr, warningiserror=True,
        )  # fmt: skip
        sphinx.build()
        shutil.rmtree(target, ignore_errors=True)
        shutil.move(built, target)
    if sphinx.statuscode:
        raise RuntimeError("the site was built, but with the warnings above")

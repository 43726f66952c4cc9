"""Settings for a Jupyter server that has the fracepi kernel. ./lab puts them in place."""

import html
import json
import os
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jupyter_server.nbconvert.handlers import NbconvertFileHandler
from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager

VIEW = "application/vnd.jupyter.widget-view+json"
OWNER = "fracepi_kernel"

GET_LATEX = {
    "win32": ("On Windows", "winget install JohnMacFarlane.Pandoc\nwinget install MiKTeX.MiKTeX"),
    "darwin": ("With Homebrew", "brew install pandoc\nbrew install --cask mactex-no-gui"),
    "linux": (
        "On Debian or Ubuntu",
        "sudo apt install pandoc texlive-xetex texlive-fonts-recommended texlive-plain-generic",
    ),
}

EXPORT_ADVICE = """<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>This export needs other programs</title>
<body style="font: 18px/1.6 sans-serif; max-width: 40em; margin: 3em auto">
<h1>This export needs other programs</h1>
<p>For a PDF with nothing to install, choose File &gt; Save and Export Notebook As &gt; HTML,
open that file, and print it to PDF.</p>
<p>LaTeX needs Pandoc, and PDF needs XeLaTeX too. {system}:</p>
<pre>{command}</pre>
<p>The exporter said:</p><pre style="white-space: pre-wrap">{reason}</pre></body></html>
"""


def outputs(model: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Yields the displayed results in a file's model, if it is a notebook with its content."""
    if model.get("type") == "notebook" and model.get("content"):
        for cell in model["content"].get("cells", []):
            yield from (output for output in cell.get("outputs", []) if "data" in output)


def show_last_stills(model: dict[str, Any], folder: Path) -> None:
    """Replaces each slider's first still with the last one, which its kernel left in the folder."""
    for output in outputs(model):
        view = output["data"].get(VIEW, {})
        if re.fullmatch(r"fracepi-[0-9a-f-]{36}", view.get("model_id", "")):
            try:
                still = (folder / f"{view['model_id']}.json").read_text(encoding="utf-8")
            except FileNotFoundError:  # The sliders were never moved.
                continue
            output["data"] = {**json.loads(still), VIEW: view}


def set_sliders_aside(model: dict[str, Any], kernel: str | None) -> None:
    """Leaves the still picture as what is shown, and notes whose sliders belong there."""
    for output in outputs(model):
        if output["data"].get(VIEW, {}).get("model_id", "").startswith("fracepi-"):
            view = output["data"].pop(VIEW)
            output.setdefault("metadata", {}).update({VIEW: view, OWNER: kernel})


class Notebooks(AsyncLargeFileManager):
    """Shows sliders only while their kernel runs. Without it JupyterLab would wait for good."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.stills = tempfile.TemporaryDirectory(prefix="fracepi-stills-")
        os.environ["FRACEPI_STILLS"] = self.stills.name

    async def kernel_of(self, path: str) -> str | None:
        """Returns the id of the kernel that runs the notebook."""
        for session in await self.parent.session_manager.list_sessions():
            if session["path"].strip("/") == path.strip("/") and session["kernel"]:
                return str(session["kernel"]["id"])
        return None

    async def save(self, model: dict[str, Any], path: str = "") -> Any:
        if model.get("type") == "notebook":
            show_last_stills(model, Path(self.stills.name))
            set_sliders_aside(model, await self.kernel_of(path))
        return await super().save(model, path)

    async def get(self, path: str, *arguments: Any, **options: Any) -> Any:
        model = await super().get(path, *arguments, **options)
        if any(outputs(model)):
            kernel = await self.kernel_of(path)
            if kernel is None:
                set_sliders_aside(model, None)
            for output in outputs(model):
                if kernel and output.get("metadata", {}).get(OWNER) == kernel:
                    output["data"][VIEW] = output["metadata"][VIEW]
        return model


def explain_export(handler: Any, status_code: int, **details: Any) -> None:
    """Says what to do where the page would say only "500: Internal Server Error"."""
    form = handler.path_kwargs.get("format", "")
    if status_code != 500 or not any(kind in form for kind in ("pdf", "latex")):
        super(NbconvertFileHandler, handler).write_error(status_code, **details)
        return
    error = details["exc_info"][1]
    handler.set_status(501)
    handler.set_header("Content-Type", "text/html")
    system, command = GET_LATEX.get(sys.platform, GET_LATEX["linux"])
    reason = html.escape(str(error.__cause__ or error)[-2000:])
    handler.finish(EXPORT_ADVICE.format(system=system, command=command, reason=reason))


NbconvertFileHandler.write_error = explain_export

# Jupyter defines get_config when it runs this file.
globals()["get_config"]().ServerApp.contents_manager_class = Notebooks

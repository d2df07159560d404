"""`yomiseq info`"""

import argparse
from pathlib import Path

from yomiseq import __version__
from yomiseq.errors import has_extra
from yomiseq.files.writing import write_lines
from yomiseq.models.folder import Folder, open_folder
from yomiseq.resources import DEFAULT_MODEL
from yomiseq.transducer import predictor


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "examples:\n  yomiseq info\n  yomiseq info --model my-model\n"
    parser.add_argument("--model", type=Path, default=DEFAULT_MODEL, metavar="DIR", help="by default the shipped one")


def run(args: argparse.Namespace) -> None:
    folder = open_folder(args.model)
    size = sum(folder.file(name).stat().st_size for name in folder.files)
    details = folder.details
    facts = {
        "yomiseq": __version__,
        "extras": ", ".join(extra for extra in ("align", "text", "train") if has_extra(extra)) or "none",
        "model": folder.path,
        "type": folder.type,
        "decoder": _decoder(folder),
        "format version": folder.version,
        "size": f"{size / 1e6:.1f} MB, all checksums right",
        "training pairs": details.get("pairs", {}).get("aligned"),
        "characters": details.get("characters"),
        "units": details.get("units"),
        "lexicon words": details.get("lexicon_words"),
        "dev accuracy": details.get("dev_accuracy") and f"{details['dev_accuracy']:.1%}",
        "terms": folder.path / "NOTICE" if (folder.path / "NOTICE").exists() else None,
    }
    lines = (
        f"{name:16}{value:,}" if isinstance(value, int) else f"{name:16}{value}"
        for name, value in facts.items()
        if value is not None
    )
    write_lines(lines, None, ())


def _decoder(folder: Folder) -> str | None:
    """What runs the model on a CPU, and if that is not the kernel, why."""
    return predictor.load(folder, "cpu", 1).backend.name if folder.type == "transducer" else None

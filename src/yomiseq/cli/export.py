"""`yomiseq export`"""

import argparse
from pathlib import Path

from yomiseq.errors import require_extra
from yomiseq.models.folder import open_folder
from yomiseq.resources import DEFAULT_MODEL

_EXAMPLES = """examples:
  yomiseq export --format torchscript -o yomiseq.pt
  yomiseq export --format onnx --model my-model -o my-model.onnx
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    parser.add_argument("--format", choices=("torchscript", "onnx"), required=True)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT")
    parser.add_argument("--model", type=Path, default=DEFAULT_MODEL, metavar="DIR", help="by default the shipped one")


def run(args: argparse.Namespace) -> None:
    require_extra("train", "exporting")
    folder = open_folder(args.model)
    from yomiseq.transducer.export import export_model

    export_model(folder, args.format, args.output)

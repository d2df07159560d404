"""`yomiseq train`"""

import argparse

from yomiseq.errors import require_extra

_EXAMPLES = """examples:
  yomiseq train preset=finetune data.files=社員.tsv out=my-model   add your pairs to the shipped model
  yomiseq train preset=small data.files=pairs.tsv out=my-model     a new model from your pairs alone
  yomiseq train model=ngram model.order=3 aligner=tfidf data.files=pairs.tsv out=trigram
  yomiseq train preset=small --show                                 list every option

A killed run resumes when the same command is run again.

These build on a word model, which is the shipped one unless base=FOLDER names another; see docs/rebuilding.md:
  yomiseq train preset=checker data.root=DATA out=checker          the classifier of check and mine
  yomiseq train preset=text data.root=DATA out=text                the data of read
  yomiseq train preset=mined data.root=DATA out=mined.tsv          pairs from raw text, to train on
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    parser.add_argument("overrides", nargs="*", metavar="key=value", help="Hydra overrides")
    parser.add_argument("--show", action="store_true", help="print the configuration and stop")


def run(args: argparse.Namespace) -> None:
    require_extra("train", "training")
    from yomiseq.training.config import as_yaml, load_config

    config = load_config(args.overrides)
    if args.show:
        print(as_yaml(config), end="")
        return
    from yomiseq.training.builders import build

    build(config)

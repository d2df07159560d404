"""The table of aligners."""

from pkgutil import resolve_name
from typing import Any

from yomiseq.align.protocol import Aligner
from yomiseq.errors import YomiseqError, require_extra

METHODS = {
    "em": "yomiseq.align.em:EmAligner",
    "joint": "yomiseq.align.em:JointAligner",
    "tfidf": "yomiseq.align.tfidf:TfidfAligner",
    "multipass": "yomiseq.align.multipass:MultipassAligner",
    "hillclimb": "yomiseq.align.hillclimb:HillclimbAligner",
}


def make_aligner(method: str, **options: Any) -> Aligner:
    if method not in METHODS:
        raise YomiseqError(f"unknown alignment method {method!r}; choose from {', '.join(METHODS)}")
    require_extra("align", "aligning")
    aligner: Aligner = resolve_name(METHODS[method])(**options)
    return aligner

import pytest
import torch

from yomiseq.training import gpu_check
from yomiseq.training.gpu_check import Comparison, Measured


@pytest.mark.skipif(torch.cuda.is_available(), reason="needs a machine with no GPU")
def test_without_a_card_it_says_so(refused):
    assert "finds no CUDA device" in refused("gpu-check")


@pytest.mark.parametrize("arguments", [("--device", "cpu"), ("--pairs", 5)])
def test_a_comparison_that_would_say_nothing_is_refused(refused, arguments):
    assert arguments[0] in refused("gpu-check", *arguments)


@pytest.mark.parametrize(("accuracy", "trained", "shipped"), [(0.1, 1.0, 1.0), (0.6, 0.9, 1.0), (0.6, 1.0, 0.9)])
def test_a_card_that_disagrees_fails(refused, monkeypatch, accuracy, trained, shipped):
    found = Comparison("card", "32-true", Measured(1, accuracy, 1), Measured(1, 0.6, 1), trained, shipped)
    monkeypatch.setattr(gpu_check, "compare_with_cpu", lambda *_: found)
    assert "do not agree" in refused("gpu-check")


@pytest.mark.skipif(not torch.cuda.is_available(), reason="needs a GPU")
def test_a_real_card_agrees(run):
    assert run("gpu-check", "--pairs", 3000).endswith("the results agree\n")

import torch

from yomiseq.training.transducer import loss


def test_sampled_products_and_their_gradients(monkeypatch):
    monkeypatch.setattr(loss, "_CACHED_POSITIONS", 2)
    torch.manual_seed(0)
    queries, table = (torch.randn(size, 3, dtype=torch.double, requires_grad=True) for size in (5, 7))
    # Rows come out of order and repeated, and the first and last of the table are never met.
    rows = torch.tensor([[3, 1, 3, 5], [2, 2, 2, 2], [5, 4, 2, 1], [1, 2, 3, 4], [4, 1, 1, 5]])
    assert torch.allclose(loss._SampledProducts.apply(queries, table, rows), (queries[:, None] * table[rows]).sum(2))
    assert torch.autograd.gradcheck(loss._SampledProducts.apply, (queries, table, rows))

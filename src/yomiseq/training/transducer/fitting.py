"""The Lightning module and loop. A step's batch follows from its number, so a resumed run sees what it would have."""

import ctypes
import logging
import math
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np
import pytorch_lightning as lightning
import torch
from pytorch_lightning.callbacks import Callback, ModelCheckpoint, TQDMProgressBar
from pytorch_lightning.strategies import DDPStrategy
from torch import Tensor

from yomiseq.errors import YomiseqError
from yomiseq.training.transducer.batches import Batch, draw_pairs, make_batch
from yomiseq.training.transducer.building import Built
from yomiseq.training.transducer.loss import SharedVectors, log_probabilities
from yomiseq.transducer.layers import Table

_log = logging.getLogger(__name__)


def share_of_step(order: np.ndarray, step: int, size: int, rank: int, processes: int) -> np.ndarray:
    """The pairs that one process trains on in one step of an epoch. The processes' shares are disjoint."""
    return order.take(np.arange(step * size, (step + 1) * size), mode="wrap")[rank::processes]


class _Epoch:
    """What is left of the current epoch."""

    def __init__(self, task: "Task") -> None:
        self._task = task

    def __len__(self) -> int:
        return self._task.steps

    def __iter__(self) -> Iterator[Tensor]:
        task, seed = self._task, self._task.options["seed"]
        epoch, done = divmod(task.global_step, task.steps)
        order = draw_pairs(task.built.data, np.random.default_rng([seed, epoch]))
        for step in range(done, task.steps):
            pairs = share_of_step(order, step, task.batch_size, task.global_rank, task.trainer.world_size)
            random = np.random.default_rng([seed, epoch, step, task.global_rank])
            yield make_batch(task.built.data, task.built.counts, pairs, random)


class Task(lightning.LightningModule):
    def __init__(
        self, built: Built, options: Mapping[str, Any], measure: Callable[[], float | None], fresh: bool
    ) -> None:
        super().__init__()
        self.built, self.options, self.measure = built, options, measure
        self.network = built.network
        self.shared = SharedVectors(self.network.vectors, built.inventory, self.network.unit_rows)
        if not fresh:
            torch.nn.init.zeros_(self.shared.readings.weight)
        self.network.set_submodule("vectors", self.shared)
        pairs = float(built.data.rates.sum())
        self.batch_size = max(8, min(options["batch"], math.ceil(pairs / 8)))
        self.steps = math.ceil(pairs / self.batch_size)
        self.epochs = max(options["epochs"], math.ceil(options["min_steps"] / self.steps))

    def train_dataloader(self) -> _Epoch:
        return _Epoch(self)

    def training_step(self, packed: Tensor) -> Tensor:
        batch = Batch.unpack(packed)
        self.shared.refresh()
        loss = -log_probabilities(self.network, batch).gather(1, batch.slots[:, None]).mean()
        self.log("loss", loss.detach(), prog_bar=True, batch_size=self.batch_size)
        return loss

    def on_train_epoch_end(self) -> None:
        if self.trainer.is_global_zero:
            self.eval()
            with torch.no_grad():
                self.shared.refresh()
                accuracy = self.measure()
            self.train()
            result = "no dev words" if accuracy is None else f"dev accuracy {accuracy:.2%}"
            _log.info("epoch %d of %d: %s", self.global_step // self.steps, self.epochs, result)

    def configure_optimizers(self) -> Any:
        tables = {module.weight for module in self.modules() if isinstance(module, Table)}
        groups = [
            {"params": [p for p in self.parameters() if p in tables], "lr": self.options["embedding_rate"]},
            {"params": [p for p in self.parameters() if p not in tables], "lr": self.options["rate"]},
        ]
        optimizer = torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=self.options["weight_decay"], fused=True)
        total = self.steps * self.epochs
        warm = min(60, total // 10 + 1)
        schedule = torch.optim.lr_scheduler.LambdaLR(optimizer, lambda step: min((step + 1) / warm, 1 - step / total))
        return {"optimizer": optimizer, "lr_scheduler": {"scheduler": schedule, "interval": "step"}}

    def unshare(self) -> None:
        """Put the network back in the form that is stored."""
        with torch.no_grad():
            self.shared.refresh()
            self.shared.own.weight.copy_(self.shared.weight)
        self.network.set_submodule("vectors", self.shared.own)
        self.network.cpu().eval()


class _Progress(TQDMProgressBar):
    def init_train_tqdm(self) -> Any:
        from tqdm import tqdm

        return tqdm(file=sys.stderr, leave=False, dynamic_ncols=True, disable=self.is_disabled or None)


def fit(task: Task, work: Path) -> bool:
    """Train, resuming from the checkpoint in `work` if there is one. Gives whether this is the leading process."""
    options = task.options
    if options["device"] == "cuda" and not torch.cuda.is_available():
        raise YomiseqError("torch finds no CUDA device; use trainer.device=cpu")
    cuda = options["device"] != "cpu" and torch.cuda.is_available()
    _tune_process(options["threads"])
    checkpoint = work / "last.ckpt"
    if checkpoint.exists():
        _log.info("resuming from %s", checkpoint)
    interval = timedelta(seconds=options["checkpoint_seconds"])
    callbacks: list[Callback] = [
        ModelCheckpoint(work, "last", train_time_interval=interval, enable_version_counter=False),
        _Progress(),
    ]
    for name in ("pytorch_lightning", "lightning_fabric"):
        logging.getLogger(name).setLevel(logging.ERROR)
    with warnings.catch_warnings():
        warnings.simplefilter(
            "ignore"
        )  # Lightning's advice on loaders, and torch's on sparse tensors, is not for users.
        trainer = lightning.Trainer(
            accelerator="cuda" if cuda else "cpu",
            devices=options["processes"],
            num_nodes=options["machines"],
            # The buffers are tables that each process builds alike, in types that gloo cannot send.
            strategy=DDPStrategy(broadcast_buffers=False) if options["processes"] * options["machines"] > 1 else "auto",
            precision=options["precision"] if options["precision"] != "auto" else _precision(cuda),
            max_epochs=-1,
            max_steps=task.steps * task.epochs,
            callbacks=callbacks,
            logger=False,
            enable_model_summary=False,
            use_distributed_sampler=False,
        )
        trainer.fit(task, ckpt_path=checkpoint if checkpoint.exists() else None, weights_only=True)
        trainer.save_checkpoint(checkpoint)
    torch.set_flush_denormal(False)
    task.unshare()
    return trainer.is_global_zero


def _precision(cuda: bool) -> Any:
    """Mixed precision where the hardware has it. Emulated, it is slower than float32."""
    native = torch.cuda.is_bf16_supported() if cuda else torch.cpu._is_avx512_bf16_supported()
    return "bf16-mixed" if native else "16-mixed" if cuda else "32-true"


def _tune_process(threads: int | None) -> None:
    torch.set_flush_denormal(True)
    if threads:
        torch.set_num_threads(threads)
    if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "mallopt"):
        # glibc would hand each step's tensors back to the kernel, and fault them in again on the next.
        trim_threshold, mmap_threshold = -1, -3
        libc.mallopt(trim_threshold, 2**31 - 1)
        libc.mallopt(mmap_threshold, 2**25)

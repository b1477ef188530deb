"""Map over batches on a Dask cluster."""

import pickle
import uuid
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any, TypeVar

from enrich.job.gc_tuning import rare_collection
from enrich.job.threads import Mapper, windowed
from treebank.errors import EnrichError

T = TypeVar("T")
R = TypeVar("R")
WAIT = 60  # seconds for a first worker


def _call(work: Callable[[Any], Any], item: bytes) -> Any:
    with rare_collection():
        return work(pickle.loads(item))


@contextmanager
def on_cluster(address: str) -> Iterator[Mapper]:
    try:
        import cloudpickle  # type: ignore[import-untyped]
        import distributed
    except ImportError:
        raise EnrichError(
            '--scheduler needs Dask. Run pip install ".[dask]" in the clone, here and on the workers.'
        ) from None

    def map_in_order(work: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
        # A task, and not scattered data, so that the scheduler can make it again when its worker dies.
        # Arguments go as bytes, which Dask does not search for keys of its own.
        shared = client.submit(pickle.loads, cloudpickle.dumps(work), key=f"enrich-work-{uuid.uuid4()}")
        window = 2 * sum(client.nthreads().values()) + 2
        return windowed(
            lambda item: client.submit(_call, shared, pickle.dumps(item), key=f"enrich-batch-{uuid.uuid4()}"),
            items,
            window,
        )

    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError):
        raise EnrichError(f"{address}: no Dask scheduler answers at this address.") from None
    with client, warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Sending large graph")
        try:
            client.wait_for_workers(1, timeout=WAIT)
            yield map_in_order
        except TimeoutError:
            raise EnrichError(f"{address}: this scheduler has no workers.") from None
        except (distributed.KilledWorker, CancelledError, distributed.comm.CommClosedError):
            raise EnrichError(f"{address}: the cluster was lost, or its workers keep dying. See their logs.") from None
        except ModuleNotFoundError as error:
            raise EnrichError(f"{address}: a worker lacks {error.name}. Install this package on all of them.") from None

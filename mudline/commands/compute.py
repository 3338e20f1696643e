import gc
import json
from collections import Counter
from typing import Any, BinaryIO

import click

from reliability.analyses import compute, compute_many
from reliability.schema import Refusal

MAX_BYTES = 64 * 2**20


@click.command("compute")
@click.argument("file", type=click.File("rb"))
def command(file: BinaryIO) -> None:
    """Answer one job, or an array of jobs, from a JSON FILE (- for standard input)."""
    # Thousands of jobs make many objects and few cycles, so look for cycles far less often.
    gc.set_threshold(200_000)
    jobs = _read(file)
    click.echo(json.dumps(compute_many(jobs) if isinstance(jobs, list) else compute(jobs), allow_nan=False))


def _read(file: BinaryIO) -> Any:
    content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise Refusal(f"the file is larger than {MAX_BYTES // 2**20} MB")
    try:
        # Given bytes, json detects UTF-8 and UTF-16, with or without a byte-order mark.
        return json.loads(content, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise Refusal(f"not JSON: {error.msg}", f"line {error.lineno}, column {error.colno}") from None
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise Refusal("is not Unicode text; save the file as UTF-8", f"line {line}") from None
    except RecursionError:
        raise Refusal("the JSON is nested too deeply") from None
    except Refusal:
        raise
    except ValueError:
        raise Refusal("a number has too many digits") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise Refusal("is given twice", Counter(name for name, _ in pairs).most_common(1)[0][0])
    return fields

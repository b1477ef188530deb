"""An encoder with its tokeniser: from Hugging Face or a folder, or as a model file describes it."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import torch
import transformers
from tokenizers import Tokenizer

from enrich.parsing.encoder.choice import Choice
from treebank.errors import EnrichError

LONGEST_WINDOW = 512
SPARE_POSITIONS = 2  # RoBERTa and its kin count positions from 2

# Settings by which transformers would fetch code, or which tell of the folder that the encoder came from.
_NEVER_STORED = ("_", "auto_map", "attn_implementation", "experts_implementation", "quantization_config")


class Pretrained(NamedTuple):
    name: str
    module: Any
    tokenizer: Tokenizer
    window: int  # how many pieces it reads at once

    @property
    def settings(self) -> dict[str, Any]:
        config = json.loads(self.module.config.to_json_string(use_diff=False))
        return {"name": self.name, "window": self.window, "config": _harmless(config)}


def fetch(choice: Choice) -> Pretrained:
    name = choice.name
    if Path(name).is_file():
        raise EnrichError(f"{name} is a file. --encoder takes a folder, a Hugging Face name, or `default`.")
    options = {"num_hidden_layers": choice.layers} if choice.layers else {}
    try:
        with _quiet():
            config = transformers.AutoConfig.from_pretrained(name, trust_remote_code=False, **options)
            if config.is_encoder_decoder or not hasattr(config, "max_position_embeddings"):
                raise ValueError(f"it is a {config.model_type} model, and a text encoder such as BERT is needed")
            tokenizer = transformers.AutoTokenizer.from_pretrained(name, trust_remote_code=False)
            module, loading = transformers.AutoModel.from_pretrained(
                name, config=config, trust_remote_code=False, output_loading_info=True
            )
            _check(module, tokenizer, loading["missing_keys"])
    except Exception as error:  # the hub, the file formats and each kind of model have their own
        cause = str(error).strip().partition("\n")[0].rstrip(".")
        advice = "Give `default`, a name on huggingface.co, or a folder with config.json, weights and a tokeniser."
        raise EnrichError(f"the encoder {name} cannot be loaded: {cause}. {advice}") from None
    window = min(config.max_position_embeddings - SPARE_POSITIONS, tokenizer.model_max_length, LONGEST_WINDOW)
    shown = Path(name).resolve().name if Path(name).is_dir() else name
    return Pretrained(shown, _without_pooler(module).float(), tokenizer.backend_tokenizer, window)


def rebuild(settings: dict[str, Any], tokenizer: str) -> Pretrained:
    """Without its weights, and without the network."""
    with _quiet():
        config = transformers.AutoConfig.for_model(**_harmless(settings["config"]))
        module = transformers.AutoModel.from_config(config, trust_remote_code=False)  # type: ignore[no-untyped-call]
    try:
        read = Tokenizer.from_str(tokenizer)
    except Exception as error:  # the library raises no narrower class
        raise ValueError from error
    return Pretrained(settings["name"], _without_pooler(module).float(), read, int(settings["window"]))


def _check(module: Any, tokenizer: Any, missing: list[str]) -> None:
    """transformers makes up what a folder lacks, and the parser would then learn from noise."""
    lacking = sorted(name for name in missing if "pooler" not in name)
    if lacking:
        raise ValueError(f"its weights lack {lacking[0]}")
    if not hasattr(tokenizer, "backend_tokenizer") or len(tokenizer) <= len(tokenizer.all_special_tokens):
        raise ValueError("it has no tokenizer.json or vocabulary")
    if len(tokenizer) > module.get_input_embeddings().num_embeddings:
        raise ValueError("its tokeniser has more pieces than its weights")


def _harmless(config: dict[str, Any]) -> dict[str, Any]:
    kept = {key: value for key, value in config.items() if not key.startswith(_NEVER_STORED)}
    return {key: _harmless(value) if isinstance(value, dict) else value for key, value in kept.items()}


def _without_pooler(module: Any) -> Any:
    if isinstance(getattr(module, "pooler", None), torch.nn.Module):
        module.pooler = None
    return module


@contextmanager
def _quiet() -> Iterator[None]:
    """transformers lists each weight that is left unused, which here is on purpose."""
    messages: Any = transformers.utils.logging
    level, had_bars = messages.get_verbosity(), messages.is_progress_bar_enabled()
    messages.set_verbosity_error()
    messages.disable_progress_bar()
    try:
        yield
    finally:
        messages.set_verbosity(level)
        if had_bars:
            messages.enable_progress_bar()

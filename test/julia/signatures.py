"""Usage: signatures.py HEADER SOURCE_DIR

Checks every ccall of the Julia package against the C header, for each turn of the loop that stamps
it out. Then plants faults in the source, and checks that each is found.
"""

import itertools
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from string import Template
from typing import NamedTuple

C_TYPES = {
    "void": "Cvoid", "cbalance_handle": "Cvoid", "char": "Cchar", "int": "Cint",
    "int32_t": "Int32", "int64_t": "Int64", "float": "Float32", "double": "Float64",
}
COMPLEX_TYPES = {"c": "ComplexF32", "z": "ComplexF64"}

# How the package spells an argument, where that is not the header's name for it.
SPELLINGS = {
    "h": {"h.pointer", "created"}, "rowptr": {"A.colptr"}, "colind": {"A.rowval"},
    "a": {"A.nzval"}, "work": {"C_NULL"}, "lwork": {"0"}, "indices": {"found"},
    "lda": {"leading(a)"}, "ldvl": {"leading(vl)"}, "ldvr": {"leading(vr)"},
}

# The package must call every precision and width of these.
COVERED = r"cbalance_[sdcz]((ipm_|apply_)?(balance|scale)|flow|gebal|geev)(_64)?"

# Text of the package, what replaces it, and part of the complaint that must follow.
FAULTS = [
    ('entry("destroy")', 'entry("free")', "cbalance_free: not in the header"),
    ('entry("get"), Cint', 'entry("get"), Int64', "cbalance_get: returns"),
    ('("_64", Int64)', '("_64", Int32)', "cbalance_zscale_64: rowptr is"),
    ('("c", ComplexF32, Float32)', '("c", ComplexF64, Float32)', "cbalance_cbalance: a is"),
    ("Ptr{$R}", "Ptr{$T}", "cbalance_zgebal: scale is"),
    ("Cstring, Float64)", "Cstring)", "cbalance_set: takes 3"),
    ("logd, C_NULL, 0)", "logd, C_NULL)", "cbalance_dbalance: takes 8"),
    ("h, m, n,", "h, n, m,", "cbalance_dscale: m is given n"),
    ('("", Int32), ', '("_64", Int64), ', "cbalance_sflow: never called"),
    ('ccall(entry("message")', "ccall(:cbalance_message", "not through entry"),
    ("ccall(entry(", "@ccall $(entry(", "not of the form"),
]


class Prototype(NamedTuple):
    result: str
    types: list[str]
    names: list[str]


def julia_type(c_type: str, symbol: str) -> str:
    base = re.sub(r"\bconst\b|[*\s]", "", c_type)
    depth = c_type.count("*")
    if base == "void" and depth == 1:
        name = COMPLEX_TYPES.get(symbol.removeprefix("cbalance_")[0], "Cvoid")
    else:
        name = C_TYPES.get(base, base)
    return "Ptr{" * depth + name + "}" * depth


def read_header(text: str) -> dict[str, Prototype]:
    prototypes = {}
    pattern = r"^CBALANCE_API ([\w *]+?)(cbalance_\w+)\(([^)]*)\);"
    for result, symbol, parameters in re.findall(pattern, text, re.MULTILINE):
        pairs = re.findall(r"([^,]*[ *])(\w+)(?:,|$)", parameters)
        types = [julia_type(c_type, symbol) for c_type, _ in pairs]
        prototypes[symbol] = Prototype(julia_type(result, symbol), types, [n for _, n in pairs])
    return prototypes


def items(text: str) -> list[str]:
    """The items of the list in the first parentheses of text."""
    found, depth, start = [], 0, text.index("(") + 1
    for place in range(start, len(text)):
        if depth == 0 and text[place] in ",)":
            found.append(text[start:place].strip())
            start = place + 1
            if text[place] == ")":
                return [item for item in found if item]
        depth += (text[place] in "({[") - (text[place] in ")}]")
    raise ValueError(f"unclosed parenthesis: {text[:60]}")


def turns(source: str, place: int) -> Iterator[dict[str, str]]:
    """The variables in each turn of the top-level loop around place, or one empty turn."""
    opener = re.findall(r"^\S.*", source[:place], re.MULTILINE)[-1]
    ranges = []
    for names, table in re.findall(r"(\([\w, ]+\)) in (\w+)", opener):
        rows = items(source[source.index(f"const {table} = "):])
        ranges.append([list(zip(items(names), items(row), strict=True)) for row in rows])
    for choice in itertools.product(*ranges):
        yield dict(itertools.chain(*choice))


def calls(source: str) -> Iterator[list[str]]:
    """The arguments of each ccall, with its loop's variables filled in."""
    for call in re.finditer(r"\bccall\(", source):
        arguments = items(source[call.start():])
        for turn in turns(source, call.start()):
            yield [Template(text).substitute(turn) for text in arguments]


def canonical(julia: str) -> str:
    return re.sub(r"^(Cstring|Ptr\{UInt8\})$", "Ptr{Cchar}", julia).replace("Ref{", "Ptr{")


def mismatches(call: list[str], prototype: Prototype) -> Iterator[str]:
    result, types, values = call[1], items(call[2]), call[3:]
    if canonical(result) != prototype.result:
        yield f"returns {prototype.result}, not {result}"
    if not len(types) == len(values) == len(prototype.types):
        yield f"takes {len(prototype.types)}, but has {len(types)} types and {len(values)} values"
        return
    arguments = zip(prototype.names, prototype.types, types, values, strict=True)
    for name, expected, given, value in arguments:
        if canonical(given) != expected:
            yield f"{name} is {expected}, not {given}"
        if value not in {name, f"String({name})", *SPELLINGS.get(name, ())}:
            yield f"{name} is given {value}"


def complaints(source: str, header: dict[str, Prototype]) -> Iterator[str]:
    if re.search(r"@ccall|\bccall\s", source):
        yield "a call is not of the form ccall(...)"
    uncalled = {symbol for symbol in header if re.fullmatch(COVERED, symbol)}
    for call in calls(source):
        if not call[0].startswith("entry("):
            yield f"{call[0]}: not through entry"
            continue
        symbol = "cbalance_" + "".join(part.strip('"') for part in items(call[0]))
        uncalled.discard(symbol)
        if symbol in header:
            yield from (f"{symbol}: {text}" for text in mismatches(call, header[symbol]))
        else:
            yield f"{symbol}: not in the header"
    yield from (f"{symbol}: never called" for symbol in sorted(uncalled))


def unnoticed_faults(source: str, header: dict[str, Prototype]) -> Iterator[str]:
    for old, new, expected in FAULTS:
        if not any(expected in text for text in complaints(source.replace(old, new), header)):
            yield f"the check misses the change of {old} to {new}"


def main(header_file: str, source_dir: str) -> int:
    header = read_header(Path(header_file).read_text("utf-8"))
    text = "\n".join(file.read_text("utf-8") for file in sorted(Path(source_dir).rglob("*.jl")))
    source = re.sub(r"^ *#.*", "", text, flags=re.MULTILINE)
    found = list(complaints(source, header)) or list(unnoticed_faults(source, header))
    if found:
        print("\n".join(found), file=sys.stderr)
        return 1
    print(f"{len(list(calls(source)))} calls match, and {len(FAULTS)} planted faults are found.")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2]) if len(sys.argv) == 3 else __doc__)

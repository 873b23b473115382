"""The whitelist: the functions of R, Python, MATLAB and Mathematica that are worked out."""

import re
from collections.abc import Callable

from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.pasted import matrix_functions, vector_functions
from sampling_core.pasted.calls import TYPE, FunctionCall, typed, unchanged
from sampling_core.pasted.values import (
    Value,
)

_SPELLINGS: dict[Callable[[FunctionCall], Value], str] = {
    unchanged: "print disp display MatrixForm N numeric vector tuple copy tolist to_numpy values",
    matrix_functions.array: "array asarray asanyarray tensor Tensor FloatTensor constant Series"
    " astype vstack csr_matrix csr_array",
    matrix_functions.matrix_of: "matrix Matrix mat asmatrix",
    matrix_functions.structure: "structure",
    matrix_functions.reshape: "reshape",
    vector_functions.combine: "c",
    vector_functions.list_of: "list",
    matrix_functions.bind: "rbind cbind data.frame",
    matrix_functions.data_frame: "DataFrame",
    matrix_functions.new_chain: "new",
    matrix_functions.named_chain: "dtmc MarkovChain",
    matrix_functions.transpose: "t T transpose Transpose",
    matrix_functions.matrix_power: "matrix_power mpower MatrixPower",
    matrix_functions.matrix_product: "dot matmul",
    vector_functions.fraction: "Fraction Rational",
    matrix_functions.identity: "eye identity diag IdentityMatrix",
    matrix_functions.ones_or_zeros: "ones zeros",
    vector_functions.repeat: "rep repeat",
    vector_functions.seq: "seq",
    vector_functions.python_range: "range arange",
}
_FUNCTIONS = {name: function for function, names in _SPELLINGS.items() for name in names.split()}


def function_called(name: str) -> Callable[[FunctionCall], Value]:
    known = _FUNCTIONS.get(name) or _FUNCTIONS.get(re.split(r"\.|::", name)[-1])
    if known is None and not TYPE.fullmatch(name):
        raise SamplingError(
            f"The numbers are inside {quote(name)}, which is not worked out here. Paste the "
            "resulting numbers."
        )
    return known or (lambda call: typed(call, call.numbers(call.bound("x")["x"]), name))

"""Fuzz a reader, guided by coverage. Needs `pip install atheris`.

python -m tools.fuzz formula -max_total_time=300
"""

import sys
import tempfile
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["sampling_core"]):
    import sampling_core as sc
    from sampling_core.bayes.observations import read_observations
    from sampling_core.notation.calls import FUNCTION_NAMES
    from sampling_core.notation.tokens import SIGNS
    from sampling_core.targets.typed import doubts_in


def _formula(text: str) -> None:
    target = sc.formula(text)
    target.log_p.with_gradient((0.7,) * target.dimensions)
    assert target.latex.count("{") == target.latex.count("}")
    for doubt in doubts_in(text):
        assert 0 <= doubt.at < doubt.end <= len(text)


READERS: dict[str, tuple[Callable[[str], object], list[str]]] = {
    "formula": (
        _formula,
        [
            *(f"{name}(x, 2)" for name in FUNCTION_NAMES),
            *(f"x {sign} (2)" for sign in SIGNS),
            r"p(x) = \begin{cases} e^{-x²} & x \in [0, 1) \\ 0 & else \end{cases}",
            "f <- function(x, y) if (x > 0) dnorm(y, sd = 2, log = T) else -Inf",
            "def g(x, a=2):\n  if x < 0:\n    return 0\n  elif x>9: raise E\n  a += x\n  return a",
            "function p = f(x)\nif x < 0, p = 0; else p = x.^2.^a; end % c\np(x > 1) = 0;\nend",
            "h <- function(z) z^2\nf <- function(t) {\n a <- t[1]\n h(a) * sum(c(1, t[2]))\n}",
            "f(x) = cλe−λx/2 for x > 0 and 0 otherwise, where λ = 2",
            "1/2x e^-2x 0<x<1; 2 - x on (1, 2)",
            "x ~ 0.5 N(0, 4) + 0.5 Exp(2); target += normal_lpdf(y | x, 1)",
            "S = [1 0.5; 0.5 1]; a, b = q; mvnpdf([a b], [0 0], S), 0 < a, b < 1",
        ],
    ),
    "matrix": (
        sc.MarkovChain.parse,
        [
            "T = [0.9 0.1; 1/2 50%]';",
            "\tA\tB\nA\t0,9\t0,1\nB\t1e-1\t.9",
            "[[1, 0], [0, 1]].T",
            'P <- matrix(c(8,2,6,4)/10, 2, byrow=T, dimnames=list(c("a","b"),NULL)); t(P) %*% P',
            r"\frac{1}{2}\begin{pmatrix}1&1\\2&0\end{pmatrix}^{2}",
            "pd.DataFrame({'a':[1,0],'b':[0,1]}).T",
        ],
    ),
    "observations": (
        read_observations,
        [
            "y <- c(1.5, NA, −2)",
            "h\n1,5\n2.000,25",
            "[1] 1;2",
            "c(rep(1,9), 0:2)/10",
            "[1]*3 + [0]",
        ],
    ),
}


def main() -> None:
    read, seeds = READERS[sys.argv[1]]
    warnings.simplefilter("error")

    def try_one(data: bytes) -> None:
        with suppress(sc.SamplingError):
            read(data.decode(errors="ignore"))

    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(seeds):
            Path(corpus, str(number)).write_text(seed, "utf-8")
        atheris.Setup([sys.argv[0], corpus, "-timeout=2", "-max_len=600", *sys.argv[2:]], try_one)
        atheris.Fuzz()


if __name__ == "__main__":
    main()

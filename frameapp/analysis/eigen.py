"""The lowest positive α of (K + α·G)·x = 0, with a proof by inertia count that none was skipped."""

from collections.abc import Callable

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackError, ArpackNoConvergence, LinearOperator, eigsh

from frameapp.analysis.arrays import Floats
from frameapp.analysis.assembly import Solve, Unknowns, factorise_symmetric
from frameapp.analysis.progress import Progress
from frameapp.errors import InvalidError

_LARGEST_DENSE = 250


class Pencil:
    """K and G over the frame's unknowns followed by the members' interior modes, for which K is the identity."""

    def __init__(
        self, unknowns: Unknowns, k: Floats, ends: Floats, coupling: sparse.csr_array, interior: Floats
    ) -> None:
        """``k`` and ``ends`` are (members, 4, 4); ``coupling`` links all deformations to the ``interior`` diagonal."""
        self._unknowns, self._k, self._interior = unknowns, k, interior
        self._frame_K = unknowns.assemble(k) + sparse.diags_array(unknowns.springs)
        self._frame_G = unknowns.assemble(ends)
        self._coupling = sparse.csr_array(unknowns.compatibility.T @ coupling)
        self.size = unknowns.count + len(interior)

    def count_below(self, alpha: float) -> int:
        """The number of factors between 0 and α, by Sylvester's law of inertia."""
        return self._factorise(alpha)[1]

    def _factorise(self, alpha: float) -> tuple[Solve, int]:
        for nudge in (1, 1 - 1e-9, 1 - 1e-7):  # α may fall exactly on a zero pivot
            diagonal, link = 1 + nudge * alpha * self._interior, nudge * alpha * self._coupling
            if diagonal.all():
                frame = self._frame_K + nudge * alpha * self._frame_G - link @ sparse.diags_array(1 / diagonal) @ link.T
                try:
                    solve_frame, negative = factorise_symmetric(frame)
                    break
                except linalg.LinAlgError:
                    continue
        else:
            raise _too_uneven()
        count, link_back = self._unknowns.count, sparse.csr_array(link.T)

        def solve(load: Floats) -> Floats:
            r = solve_frame(load[:count] - link @ (load[count:] / diagonal))
            return np.concatenate([r, (load[count:] - link_back @ r) / diagonal])

        return solve, negative + int((diagonal < 0).sum())

    def lowest(self, wanted: int, above: float, progress: Progress) -> tuple[Floats, Floats, bool]:
        """Factors, modes (size, wanted), and whether the count confirmed them. ``above`` exceeds the first factor."""
        shift = self._shift(above, progress)
        G = sparse.block_array(
            [[self._frame_G, self._coupling], [self._coupling.T, sparse.diags_array(self._interior)]], format="csr"
        )
        K = sparse.block_diag([self._frame_K, sparse.eye_array(len(self._interior))], format="csr")
        # K + shift·G is positive definite. Against it, members in tension cannot swamp the spectrum.
        M = K + shift * G
        solve = self._factorise(shift)[0]
        factors: Floats = np.empty(0)
        vectors: Floats = np.empty((self.size, 0))
        for attempt in range(wanted + 3):
            # Lanczos is slow where factors crowd together, so a problem of middling size gets one try.
            dense = self.size <= max(_LARGEST_DENSE * (10 if attempt else 1), 4 * wanted)
            try:
                if dense:
                    vectors = linalg.eigh(-G.toarray(), M.toarray())[1][:, -wanted:]
                else:
                    more = _lanczos(G, M, solve, vectors, wanted, attempt, lambda: progress(0.7))
                    vectors = np.hstack([vectors, more])
                if not vectors.size:
                    continue
                factors, vectors = self._polish(G, vectors, shift)
            except (linalg.LinAlgError, ArpackError):
                raise _too_uneven() from None
            factors, vectors = factors[:wanted], vectors[:, :wanted]
            if len(factors) == wanted:
                limit = factors[-1] * (1 - 3e-6)
                if self.count_below(limit) <= (factors < limit).sum():
                    return factors, vectors, True
            if dense:
                break
        if not len(factors):
            raise _too_uneven()
        return factors, vectors, False

    def interior_modes_above(self, alpha: float, wanted: int) -> Floats:
        """(size, wanted): the next modes past α of members between fixed nodes, repeated if there are too few."""
        left = np.flatnonzero((self._interior < 0) & (1 + alpha * self._interior > 0))
        chosen = np.resize(left[np.argsort(self._interior[left])], wanted)
        vectors = np.zeros((self.size, wanted))
        vectors[self._unknowns.count + chosen, np.arange(wanted)] = 1
        return vectors

    def _shift(self, above: float, progress: Progress) -> float:
        """A value between about half and nine tenths of the first factor."""
        shift = above / 3
        for _ in range(120):
            progress(0.5)
            if not self.count_below(shift):
                return 0.9 * (shift if self.count_below(1.7 * shift) else 1.7 * shift)
            shift /= 3
        raise _too_uneven()

    def _polish(self, G: sparse.csr_array, vectors: Floats, shift: float) -> tuple[Floats, Floats]:
        """Rayleigh–Ritz, with the elastic energy taken from deformations, where rigid-body motion cannot spoil it."""
        unknowns = self._unknowns
        r, y = vectors[: unknowns.count], vectors[unknowns.count :]
        v = unknowns.compatibility @ r
        forces = (self._k @ v.reshape(len(self._k), 4, -1)).reshape(v.shape)
        elastic = v.T @ forces + r.T @ (unknowns.springs[:, None] * r) + y.T @ y
        geometric = vectors.T @ (G @ vectors)
        theta, mix = linalg.eigh(-geometric, elastic + shift * geometric)
        order = np.flatnonzero(theta > 0)[::-1]
        return shift + 1 / theta[order], vectors @ mix[:, order]


def _lanczos(
    G: sparse.csr_array,
    M: sparse.csr_array,
    solve: Solve,
    known: Floats,
    wanted: int,
    seed: int,
    tick: Callable[[], None],
) -> Floats:
    """Modes that are M-orthogonal to the ``known`` ones. One run may miss copies of a repeated factor."""
    size, pushed = G.shape[0], M @ known

    def softening(x: Floats) -> Floats:
        tick()
        y = -(G @ (x - known @ (pushed.T @ x)))
        return y - pushed @ (known.T @ y)

    operator, inverse = (LinearOperator((size, size), matvec=f, dtype=float) for f in (softening, solve))
    start = solve(softening(np.random.default_rng(seed).normal(size=size)))
    basis = min(size - 1, 2 * wanted + 20 * (1 + min(seed, 4)))
    try:
        return eigsh(operator, wanted, M, Minv=inverse, which="LA", v0=start, ncv=basis, tol=1e-9, maxiter=100)[1]
    except ArpackNoConvergence as partial:
        return partial.eigenvectors


def _too_uneven() -> InvalidError:
    return InvalidError("Accuracy was lost in the buckling analysis: the stiffnesses or axial forces differ too much.")

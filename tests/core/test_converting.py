"""Each error's line is run, and must give the world that was meant."""

from types import SimpleNamespace

import gymnasium
import numpy as np
import pytest

import omrl_teach as omrl

pytestmark = pytest.mark.quick
M, H, S, A = 5, 3, 4, 2
RNG = np.random.default_rng(0)
STEP = RNG.dirichlet(np.ones(S - 1), (S, A)) @ np.eye(S)[1:]  # (S, A, S), with some zeros
P, MU, REWARDS = np.stack([STEP] * H), np.eye(S)[0], RNG.random((M, H, S, A))
ROWS = list(np.ndindex(S, A))


def mended(*layouts, **given):
    """The world, after running the line that each error in turn gives for a layout."""
    names = {"np": np, "H": H, "P": P, "rewards": REWARDS, "mu": MU} | given
    for layout in layouts:
        with pytest.raises(ValueError) as refusal:
            omrl.MDP(names["P"], names["rewards"], names["mu"])
        exec(str(refusal.value).split(f"{layout}, use\n")[1].splitlines()[0], names)
    return omrl.MDP(names["P"], names["rewards"], names["mu"])


def chances(s, a, name=int):
    return {name(t): float(STEP[s, a, t]) for t in np.flatnonzero(STEP[s, a]).tolist()}


def nested(row, name=int):
    return {name(s): {a: row(s, a) for a in reversed(range(A))} for s in reversed(range(S))}


def moves(s, a):
    """Gymnasium's may list one next state twice."""
    return [(p / 2, t, 0.0, False) for t, p in chances(s, a).items()] * 2


def cell(s):
    return divmod(s, 2)


FORMS_OF_P = [
    ("for each step, with row s·A + a", P.reshape(H, -1, S)),
    ("for each step, with row a·S + s", P.swapaxes(1, 2).reshape(H, -1, S).tolist()),
    ("with row s·A + a", STEP.reshape(-1, S)),
    ("P[s][a][s′]", nested(chances)),
    ("P[s][a][s′]", nested(lambda s, a: chances(s, a, str), str)),
    ("P[s][a][s′]", nested(lambda s, a: chances(s, a, cell), cell)),
    ("P[s][a][s′]", [[chances(s, a) for a in range(A)] for s in range(S)]),
    ("a list of (chance, s′, …)", nested(moves)),
    ("a list of (chance, s′, …)", [[moves(s, a) for a in range(A)] for s in range(S)]),
    ("a list of (chance, s′, …)", {row: moves(*row) for row in ROWS}),
    ("a list of (s′, chance)", nested(lambda s, a: list(chances(s, a).items()))),
    ("a list of S chances", nested(lambda s, a: STEP[s, a])),
    ("a list of S chances", {s: STEP[s].tolist() for s in range(S)}),
    ("a list of S chances", {row: STEP[row].tolist() for row in ROWS}),
    ("P[s, a][s′]", {row: chances(*row) for row in ROWS}),
    ("P[s, a, s′]", {(*row, t): p for row in ROWS for t, p in chances(*row).items()}),
    ("P[a], each (S, S)", {a: STEP[:, a] for a in range(A)}),
    ("P[a], each (S, S)", {a: STEP[:, a].tolist() for a in range(A)}),
]


@pytest.mark.parametrize("layouts, given", FORMS_OF_P, ids=range(len(FORMS_OF_P)))
def test_a_flat_P_or_one_in_dicts(layouts, given):
    assert mended(*layouts.split("; "), P=given).P == pytest.approx(P)


def test_a_sparse_P():
    from scipy import sparse  # here, so that Pyodide can run the other tests

    by_action = [sparse.csr_matrix(STEP[:, a]) for a in range(A)]
    for layouts, given in [
        ("(S, S) for each action", by_action),
        ("(S, S) for each action", np.array(by_action, object)),
        ("(S, S) for each action", {1: by_action[1], 0: by_action[0]}),
        ("(S, S) for each action", tuple(sparse.dok_array(STEP[:, a]) for a in range(A))),
        ("(A, S) for each state", [sparse.coo_array(STEP[s]) for s in range(S)]),
        ("for each step, with row s·A + a", [sparse.lil_matrix(STEP.reshape(-1, S))] * H),
        ("for each step, with row a·S + s", [sparse.vstack(by_action)] * H),
        ("with row s·A + a", sparse.csr_array(STEP.reshape(-1, S))),
        ("with row a·S + s", sparse.vstack(by_action)),
        ("sparse; (H, A, S, S)", [by_action] * H),
    ]:
        assert mended(*layouts.split("; "), P=given).P == pytest.approx(P), layouts


@pytest.mark.parametrize(
    "layout, axes",
    [
        ("(S, S, A)", "sta"),
        ("(S′, S, A)", "tsa"),
        ("(H, A, S, S)", "hast"),
        ("(H, S, S, A)", "hsta"),
        ("(H, S′, S, A)", "htsa"),
        ("(S, A, S, H)", "sath"),
        ("(A, S, S, H)", "asth"),
        ("(S, S, A, H)", "stah"),
        ("(S′, S, A, H)", "tsah"),
    ],
)
def test_each_reading_of_a_P_with_its_axes_in_another_order(layout, axes):
    changing = np.random.default_rng(2).dirichlet(np.ones(S), (H, S, A))
    meant = changing if "h" in axes else P
    given = np.einsum(f"hsat->{axes}", meant) if "h" in axes else np.einsum(f"sat->{axes}", STEP)
    assert mended(layout, P=given).P == pytest.approx(meant)


def test_rewards_as_Rs_toolbox_has_them_get_both_readings():
    given = np.random.default_rng(3).random((S, S, A))
    by_move = mended("(S, S′, A)", rewards=given).rewards
    for a in range(A):  # as mdp_computePR does
        assert by_move[0, 0, :, a] == pytest.approx((STEP[:, a] * given[:, :, a]).sum(axis=1))
    assert (mended("(M, S, A)", rewards=given).rewards[:, 0] == given).all()


MOVES = ["s", "sa", "as", "st", "sat", "ast", "sta"]
FORMS_OF_REWARDS = {front + move for front in ["", "m", "h", "mh"] for move in MOVES} - {"mhsa"}


@pytest.mark.parametrize("axes", sorted(FORMS_OF_REWARDS))
@pytest.mark.parametrize("container", [np.asarray, np.ndarray.tolist])
def test_rewards_of_another_shape(axes, container):
    def pick(*mhsat):
        return tuple(mhsat["mhsat".index(axis)] for axis in axes)

    given = np.random.default_rng(1).random(pick(M, H, S, A, S))
    layout = f"({', '.join(axes.upper()).replace('T', 'S′')})"
    rewards = mended(layout, rewards=container(given)).rewards
    assert len(rewards) == (M if "m" in axes else 1)
    for m, h, s, a in np.ndindex(rewards.shape):
        paid = [given[pick(m, h, s, a, t)] for t in range(S)]
        assert rewards[m, h, s, a] == pytest.approx(P[h, s, a] @ paid)


def test_sparse_rewards_and_a_sparse_start():
    from scipy import sparse

    r = REWARDS[0, 0]
    given = {"rewards": sparse.csr_matrix(r), "mu": sparse.csr_matrix(MU)}
    mdp = mended("sparse", "(S, A)", "sparse", **given)
    assert (mdp.rewards == r).all() and (mdp.mu == MU).all()


@pytest.mark.parametrize("scale, shift", [(200, -100), (1, -1), (7, 3), (0, -1), (0, 5)])
def test_rewards_outside_the_range(scale, shift):
    mdp = mended("no best policy", rewards=(scale * REWARDS + shift).tolist())
    assert mdp.rewards == pytest.approx(bool(scale) * (REWARDS - REWARDS.min()) / np.ptp(REWARDS))


def test_an_extra_reward_outside_the_range():
    env, names = gymnasium.make("FrozenLake-v1"), {"np": np, "extra_rewards": [np.arange(16) - 5]}
    with pytest.raises(ValueError, match=r"extra_rewards\[0\]\[0\] is -5") as refusal:
        omrl.from_gymnasium(env, 2, names["extra_rewards"])
    exec(str(refusal.value).splitlines()[-1], names)
    rewards = omrl.from_gymnasium(env, 2, names["extra_rewards"]).rewards
    assert rewards[1, 0, :, 0] == pytest.approx(np.arange(16) / 15)


@pytest.mark.parametrize("P", [{}, {0: {}}, {0: 1}, [{}], {(): 1}, {(0, 0): None}, [[[()]]], None])
def test_any_other_container_is_refused_in_words(P):
    with pytest.raises((ValueError, TypeError), match="^P must"):
        omrl.MDP(P, REWARDS, MU)


@pytest.mark.parametrize("inner", [list, dict])
def test_an_environments_table_may_be_a_list(inner):
    core = gymnasium.make("FrozenLake-v1").unwrapped
    rows = [core.P[s] if inner is dict else [*core.P[s].values()] for s in range(16)]
    mine = omrl.from_gymnasium(SimpleNamespace(P=rows, isd=core.initial_state_distrib))
    theirs = omrl.from_gymnasium(core)
    assert (mine.P == theirs.P).all() and (mine.rewards == theirs.rewards).all()
    with pytest.raises(ValueError, match=r"P\[0\]\[0\] must list"):
        omrl.from_gymnasium(SimpleNamespace(P=STEP.tolist(), isd=MU))


@pytest.mark.parametrize("name", ["CliffWalkingEnv", "FrozenLakeEnv"])
@pytest.mark.parametrize("more", [{}, {"shape": (4,)}, {"shape": 3}, {"ncol": 3}, {"ncol": "2"}])
@pytest.mark.parametrize("actions", [2, 4])
def test_a_users_class_may_have_the_name_of_one_of_gymnasiums(name, more, actions):
    table = {s: {a: moves(s, a % A) for a in range(actions)} for s in range(S)}
    mdp = omrl.from_gymnasium(type(name, (), {"P": table, "isd": MU, **more})(), H)
    assert mdp.P[:, :, :A] == pytest.approx(P) and not mdp.layout.cells


@pytest.mark.parametrize("end", [{"end": {}}, {}])
def test_a_state_with_no_actions_is_named_until_the_table_is_whole(end):
    table = {"a": {"go": {"end": 1}, "stay": {"a": 1}}} | {s: {} for s in end}
    small = {"P": table, "rewards": np.zeros((1, H, 2, 2)), "mu": [1, 0]}
    world = mended("stay where it is", "stay where it is", "P[s][a][s′]", **small)
    assert world.P[0].tolist() == [[[0, 1], [1, 0]], [[0, 1], [0, 1]]]


def test_pairs_of_ints_may_have_their_chance_second():
    table = {s: {0: [(1, 1)], 1: [(0, 1)]} for s in range(2)}
    world = mended("(s′, chance)", P=table, rewards=np.zeros((1, H, 2, 2)), mu=[1, 0])
    assert world.P[0, 0].tolist() == [[0, 1], [1, 0]]

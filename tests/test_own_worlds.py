import gymnasium
import numpy as np
import pytest
from oracle import stationary_values

import omrl_teach as omrl

MAP = "A...#\n.#@.B\n....#"


def test_a_map_moves_slips_and_pays_as_described():
    mdp = omrl.grid_world("A@\n#B", H=3, slip=0.2)  # states: A, @, B
    assert mdp.mu.tolist() == [0, 1, 0] and mdp.layout.rewards == ("goal A", "goal B")
    assert mdp.P[0, 1, 3] == pytest.approx([0.8, 0.1, 0.1])  # left; or up into the edge, or down
    assert mdp.rewards[:, 0, :, 0].tolist() == [[1, 0, 0], [0, 0, 1]]


@pytest.mark.parametrize(
    "saved",
    [
        *(MAP.encode(code) for code in ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"]),
        MAP.replace("...", "…").replace("\n", "\xa0\n").encode("cp1252"),
        MAP.replace("\n", "\r\n"),
        MAP.replace("\n", "\r"),
        "\n".join("\t".join(row) for row in MAP.split()),
        MAP.replace("\n", "  \n"),
        f"\n \n{MAP}\n\n",
        MAP.lower(),
    ],
)
def test_a_map_as_people_save_it_gives_the_same_world(saved):
    clean, mdp = omrl.grid_world(MAP), omrl.grid_world(saved)
    assert np.array_equal(mdp.P, clean.P) and np.array_equal(mdp.rewards, clean.rewards)
    assert np.array_equal(mdp.mu, clean.mu) and mdp.layout == clean.layout


@pytest.mark.parametrize(
    "text, words",
    [
        ("\nA.@\n..", "Line 3, column 3: this row ends"),
        ("A.@\n....", "Line 2, column 4: this row runs past"),
        ("A.@\n.é.".encode("cp1252"), "Line 2, column 2: 'é'"),
        ("A.@\n\n...", "Line 2.*blank line"),
        ("A..", "no start"),
        ("", "no start"),
        ("@..", "no goal"),
        ("@A" + "." * 19, "limit is 20"),
        ("@A" + "." * 18 + "\n" + ("." * 20 + "\n") * 9, "limit is 150"),
        ("." * 10**6, "limit is 20,000"),
    ],
    ids=range(10),
)
def test_a_bad_map_is_explained(text, words):
    with pytest.raises(ValueError, match=words):
        omrl.grid_world(text)


@pytest.mark.parametrize(
    "name, low, span", [("FrozenLake-v1", 0, 1), ("CliffWalking-v1", -100, 100), ("Taxi", -10, 30)]
)
def test_gymnasium_values_agree_with_quantecon_on_the_raw_table(name, low, span):
    env = gymnasium.make(max(key for key in gymnasium.registry if key.startswith(name)))
    table, mu, H = env.unwrapped.P, env.unwrapped.initial_state_distrib, 16
    S, A = len(table), len(table[0])
    P, r = np.zeros((S + 1, A, S + 1)), np.zeros((S + 1, A))
    P[S, :, S] = 1  # an extra state for "the episode is over"
    for s, a in np.ndindex(S, A):
        for chance, to, reward, over in table[s][a]:
            P[s, a, S if over else to] += chance
            r[s, a] += chance * reward
    mdp = omrl.from_gymnasium(env, H=H)
    original = omrl.optimal_values(mdp)[0] * span + low * H
    assert original == pytest.approx(stationary_values(r, P, H)[:S] @ mu)
    assert np.array_equal(mdp.mu, mu)
    assert ("unchanged" if span == 1 else f"(r + {-low}) / {span}") in mdp.layout.note


def test_further_rewards_can_be_added():
    env = gymnasium.make("FrozenLake-v1")
    mdp = omrl.from_gymnasium(env, H=5, extra_rewards=[np.arange(16) == 0, np.ones((16, 4))])
    assert omrl.optimal_values(mdp)[2] == pytest.approx(5) and mdp.rewards[1, :, 0].all()
    assert (mdp.P[:, 5, :, 5] == 1).all()  # a hole
    with pytest.raises(ValueError, match=r"extra_rewards\[0\] has shape"):
        omrl.from_gymnasium(env, extra_rewards=[np.ones(3)])


def test_an_environment_with_no_table_is_explained():
    with pytest.raises(TypeError, match="CartPoleEnv has no transition table"):
        omrl.from_gymnasium(gymnasium.make("CartPole-v1"))

"""Algorithms 1–4, loop by loop as printed, sharing no code with the package.

It draws nothing: it is handed each episode's reward and states, and checks their actions.
"""

from collections import Counter, defaultdict
from itertools import product
from math import exp, log, log2, sqrt


def algorithm_1(r, K, L, delta, settings, learning, replays):
    """`learning` yields (m, states, actions) and `replays` (states, actions). Yields each phase."""
    M, H, S, A = r.shape
    r = r.tolist()
    delta1, delta2 = delta / (64 * S * A * H * K * L * M), delta / (64 * S * A * H * L)
    p = [1 / M] * M
    N_all, N, N_next = Counter(), Counter(), Counter()
    P_hat = defaultdict(lambda: [1 / S] * S)
    triggers = {2**j for j in range(int(log2(K * L)) + 1)}

    def plan(m):
        V, pi = [0.0] * S, [None] * H
        for h in reversed(range(H)):
            Q = [[0.0] * A for _ in range(S)]
            for s, a in product(range(S), range(A)):
                row, n = P_hat[h, s, a], max(N[h, s, a], 1)
                mean = sum(row[t] * V[t] for t in range(S))
                variance = sum(row[t] * (V[t] - mean) ** 2 for t in range(S))
                b = settings.c1 * sqrt(variance * log(1 / delta1) / n)
                b += settings.c2 * H * log(1 / delta1) / n
                # The printed bonus clips an untried row anyway; small constants need it said.
                Q[s][a] = min(r[m][h][s][a] + mean + b, H) if N[h, s, a] else H
            V = [max(Q[s]) for s in range(S)]
            pi[h] = [
                min((N[h, s, a], a) for a in range(A) if Q[s][a] >= V[s] - 1e-9)[1]
                for s in range(S)
            ]
        return V, pi

    def algorithm_2():
        N_l, v_plus, played, policies, starts = Counter(), [0.0] * M, [], [], []
        for _ in range(K):
            V1, pi = zip(*[plan(m) for m in range(M)], strict=True)
            drawn, states, actions = next(learning)
            for h in range(H):
                s, a = states[h], pi[drawn][h][states[h]]
                assert a == actions[h]
                N_all[h, s, a] += 1
                N_next[h, s, a, states[h + 1]] += 1
                N_l[h, s, a] += 1
                if N_all[h, s, a] in triggers:
                    N[h, s, a] = sum(N_next[h, s, a, t] for t in range(S))
                    P_hat[h, s, a] = [N_next.pop((h, s, a, t), 0) / N[h, s, a] for t in range(S)]
            for m in range(M):
                v_plus[m] += V1[m][states[0]] / K
            played.append(pi[drawn])
            policies.append(pi)
            starts.append(states[0])
        return N_l, v_plus, played, policies, starts

    def algorithm_3(R, N_l, played):
        n, counts = Counter(), Counter()
        for _, k in product(range(settings.replays), range(K)):
            states, actions = next(replays)
            for h in range(H):
                row = (h, states[h], played[k][h][states[h]])
                assert row[2] == actions[h]
                if row in R and n[row] < N_l[row]:
                    counts[*row, states[h + 1]] += 1
                    n[row] += 1
        return counts, n

    def algorithm_4(counts, n, R, pi, reward):
        V = [0.0] * S
        for h in reversed(range(H)):
            Q = {}
            for s, a in product(range(S), range(A)):
                Q[s, a], size = reward[h][s][a], n[h, s, a]
                if (h, s, a) in R:
                    row = [counts[h, s, a, t] / size if size else 1 / S for t in range(S)]
                    Q[s, a] += size / (size + 1) * sum(row[t] * V[t] for t in range(S))
            V = [Q[s, pi[h][s]] for s in range(S)]
        return V

    for _ in range(L):
        N_l, v_plus, played, policies, starts = algorithm_2()
        rows = product(range(H), range(S), range(A))
        R = {row for row in rows if N_l[row] >= settings.retain * log(1 / delta2)}
        counts, n = algorithm_3(R, N_l, played)
        v_minus = [
            sum(algorithm_4(counts, n, R, policies[k][m], r[m])[starts[k]] for k in range(K)) / K
            for m in range(M)
        ]
        w = [p[m] * exp(settings.eta * (v_plus[m] - v_minus[m]) / H) for m in range(M)]
        p = [weight / sum(w) for weight in w]
        yield {
            "p": p,
            "v+": v_plus,
            "v-": v_minus,
            "N": N_l,
            "R": R,
            "counts": counts,
            "pi": policies,
        }

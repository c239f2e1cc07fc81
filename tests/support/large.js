// Models of any size with a known R₀, for the browser tests and the benchmark.

const RATES = `time 0 .. 200 "days"
param beta = 0.3 in 0 .. 1; param gamma = 0.1 in 0.01 .. 1; param mu = 0.001 in 0.0001 .. 0.01`;

/** Ages with a full matrix of contacts, and 20 classes in each. Every row of contacts adds up to 1. */
export const ages = (count) => `${RATES}
strata a, b = 1 .. ${count} "Age"; strata k = 1 .. 18 "Stage"
param contacts[a, b] = (1 + cos(6.283185307179586*(a - b)/${count})/2)/${count} in 0 .. 1
state S[a] = 1000 + 10*a; infected I[a, k] = if(a == 1 and k == 1, 5, 0); state R[a] = 0
let N[a] = S[a] + sum(k: I[a, k]) + R[a]
let force[a] = beta*sum(b: contacts[a, b]*sum(k: I[b, k])/N[b])
S[a] => I[a, 1] : force[a]*S[a]
I[a, k] -> I[a, k + 1] : 18*gamma*I[a, k]; I[a, 18] -> R[a] : 18*gamma*I[a, 18]
-> S[a] : mu*N[a]; S[a] -> : mu*S[a]; I[a, k] -> : mu*I[a, k]; R[a] -> : mu*R[a]
`;

/** SEIR in places that all share one force of infection. `more` is added to the text. */
export const places = (count, more = "") => `${RATES}; param sigma = 0.5 in 0.1 .. 1
strata p = 1 .. ${count} "Place"
state S[p] = 1000 + p; infected E[p] = 0; infected I[p] = if(p == 1, 5, 0); state R[p] = 0
let N[p] = S[p] + E[p] + I[p] + R[p]; let force = beta*I/N
S[p] => E[p] : force*S[p]; E[p] -> I[p] : sigma*E[p]; I[p] -> R[p] : gamma*I[p]
-> S[p] : mu*N[p]; S[p] -> : mu*S[p]; E[p] -> : mu*E[p]; I[p] -> : mu*I[p]; R[p] -> : mu*R[p]
${more}`;

/** The susceptible move along the row of places within seconds, which makes the model stiff. */
export const FAST_EXCHANGE = "S[p] -> S[p + 1] : 10000*S[p]; S[p + 1] -> S[p] : 10000*S[p + 1]";

export const agesR0 = (beta) => (beta / 0.001) * (1 - (1.8 / 1.801) ** 18);
export const placesR0 = (beta) => (beta * 0.5) / (0.501 * 0.101);

// The rivals: models written out by hand, as a careful JavaScript programmer would.

import dopri from "./dopri.js";

export const MODELS = {
  "treatment-immigrants": {
    start: [99000, 800, 200, 0, 0],
    slopes: ([beta1, beta2, sigma, phi, epsilon, theta, k1, k2, p1, p2, Q0, mu, delta1, delta2, alpha]) => (t, y, dy) => {
      const S = y[0], I1 = y[1], I2 = y[2], Sp = y[3], A = y[4];
      const infection = (((beta1 + sigma) * I1 + (beta2 + sigma) * I2) * S) / (S + I1 + I2 + Sp + A);
      dy[0] = Q0 - infection - mu * S;
      dy[1] = infection + ((1 - epsilon) * phi + p1 - theta - k1 - delta1 - mu) * I1;
      dy[2] = theta * I1 + (p2 - k2 - delta2 - mu) * I2;
      dy[3] = k1 * I1 + k2 * I2 - mu * Sp;
      dy[4] = delta1 * I1 + delta2 * I2 - (alpha + mu) * A;
    },
  },
  ethiopia: {
    start: [61555290, 41831101, 81144, 64104, 30294, 448500, 65958],
    slopes: ([beta1, beta2, beta3, sigma, phi, epsilon, theta, k1, k2, k3, p1, p2, Q1, Q2, mu, u1, u2, delta1, delta2, delta3, alpha]) => (t, y, dy) => {
      const S1 = y[0], S2 = y[1], I1 = y[2], I2 = y[3], P = y[4], Sp = y[5], A = y[6];
      const N = S1 + S2 + I1 + I2 + P + Sp + A;
      const blood = (sigma * (I1 + I2 + P)) / N;
      const adults = ((beta1 * I1 + beta2 * I2 + beta3 * P) / N + blood) * S1;
      dy[0] = Q1 - adults - mu * S1;
      dy[1] = Q2 - (blood + mu) * S2;
      dy[2] = adults + blood * S2 + ((1 - epsilon) * phi + p1 - theta - u1 - k1 - delta1 - mu) * I1;
      dy[3] = theta * I1 + (p2 - u2 - k2 - delta2 - mu) * I2;
      dy[4] = u1 * I1 + u2 * I2 - (k3 + delta3 + mu) * P;
      dy[5] = k1 * I1 + k2 * I2 + k3 * P - mu * Sp;
      dy[6] = delta1 * I1 + delta2 * I2 + delta3 * P - (alpha + mu) * A;
    },
  },
};

/** The middle one of `points` rows over 100 years. */
export function solve({ start, slopes }, parameters, points, rtol) {
  const solver = new dopri.Dopri(slopes(parameters), start.length, { rtol, atol: 1e-8 }).initialise(0, start);
  const times = Array.from({ length: points }, (_, point) => (100 * point) / (points - 1));
  return solver.run(100)(times)[points >> 1];
}

/** `treatment-noise` by Euler and Maruyama's method, with Marsaglia's polar method for the normal numbers. */
export function noisy(runs, steps) {
  const K = 120, c = 0.059, beta = 0.02, b = 0.07, k1 = 0.05, k2 = 0.04, alpha = 0.2, delta = 0.2, mu = 0.099, sigma = 0.079;
  const m = (alpha + b * mu + b * k1) / (mu + k2 + alpha + b * k1);
  const h = 300 / steps, intensity = sigma * Math.sqrt(2 * h);
  const ends = new Float64Array(4 * runs);
  for (let run = 0; run < runs; run++) {
    let S = 90, I = 15, J = 10, A = 5, spare = 0;
    for (let step = 0; step < steps; step++) {
      let normal = spare;
      if (step % 2 === 0) {
        let u, v, s;
        do {
          u = 2 * Math.random() - 1;
          v = 2 * Math.random() - 1;
          s = u * u + v * v;
        } while (s >= 1);
        const scale = Math.sqrt((-2 * Math.log(s)) / s);
        normal = u * scale;
        spare = v * scale;
      }
      const infection = h * c * beta * (I + b * J) * S + intensity * (I + m * J) * normal;
      const onset = h * (k1 * I - alpha * J), aids = h * k2 * J;
      S = Math.max(0, S + h * mu * (K - S) - infection);
      I = Math.max(0, I + infection - onset - h * mu * I);
      J += onset - aids - h * mu * J;
      A += aids - h * (mu + delta) * A;
    }
    ends.set([S, I, J, A], 4 * run);
  }
  return ends;
}

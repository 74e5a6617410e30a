/** Returns wᵀ Σ w, for a 2 × 2 matrix given row by row. */
function power([a, b], sigma) {
  return a * a * sigma[0] + a * b * (sigma[1] + sigma[2]) + b * b * sigma[3];
}

function draw({ angle }, data) {
  const { pair, inside, between, fs, names } = data, length = pair.length / 2;
  const w = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
  const usual = power(w, between), ratio = power(w, inside) / usual;
  // The ratio is drawn only at the angles that the reader has tried.
  const tried = (data.traced ??= new Map()).set(angle, ratio);
  const second = `${w[1] < 0 ? "−" : "+"} ${Math.abs(w[1]).toFixed(2)}`;
  return {
    arrow: { x: [0, 100 * w[0]], y: [0, 100 * w[1]] },
    curve: { angle: [...tried.keys()], ratio: [...tried.values()] },
    marker: { angle: [angle], ratio: [ratio] },
    output: {
      t: tabulate(length, (n) => n / fs),
      u: tabulate(length, (n) => (w[0] * pair[n] + w[1] * pair[length + n]) / Math.sqrt(usual)),
    },
    readout: `u = ${w[0].toFixed(2)} ${names[0]} ${second} ${names[1]}. Ratio <b>${ratio.toFixed(1)}</b>`,
  };
}

function draw({ recording, amplitude }, data, { costs }) {
  const { fs, best } = data[recording];
  const [x, model] = [data[recording].x, data[recording].model].map((row) => new Float64Array(row));
  const f = linspace(58, 62, 121);
  const before = (data[recording].before ??= periodogram(x, fs, f));
  const least = costChange(x, model, best);
  costs.setv({ start: 1.1 * least, end: -0.15 * least });
  // The cost is traced only as far as the reader has gone.
  const reached = (data.traced ??= {});
  reached[recording] = Math.max(reached[recording] ?? 0, amplitude);
  const grid = linspace(0, reached[recording], 41);
  const after = periodogram(tabulate(x.length, (n) => x[n] - amplitude * model[n]), fs, f);
  return {
    curve: { amplitude: grid, cost: grid.map((a) => costChange(x, model, a)) },
    marker: { amplitude: [amplitude], cost: [costChange(x, model, amplitude)] },
    spectrum: { f, before, after },
    readout: `The cost is least at A = <b>${best.toFixed(2)}</b>. At 60 Hz, your A changes the spectrum by ` +
      `<b>${Number((after[60] - before[60]).toFixed(1)).toFixed(1).replace("-", "−")} dB</b>.`,
  };
}

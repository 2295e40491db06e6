export async function metricsUrl(command) {
  await command.says(/metrics are at http/);
  return /metrics are at (\S+)\/metrics/.exec(command.stderr)[1];
}

/** A running command's own samples, by their names and labels less the common prefix. */
export async function metricsOf(command) {
  const text = await (await fetch(`${await metricsUrl(command)}/metrics`)).text();
  return Object.fromEntries(
    Array.from(text.matchAll(/^epistream_(.+) (\S+)$/gm), ([, name, value]) => [name, Number(value)]),
  );
}

export async function healthOf(command) {
  const response = await fetch(`${await metricsUrl(command)}/health`);
  return [response.status, await response.text()];
}

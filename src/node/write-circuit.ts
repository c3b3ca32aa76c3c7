import type { Budget, Pieces } from '../base/budget.js';
import type { Watchers } from '../base/drive.js';
import type { Circuit } from '../circuit/circuit.js';
import { Fingerprint, sidecarText } from '../formats/nnf/sidecar.js';
import { circuitLines, type CircuitFormat } from '../formats/nnf/write-circuit.js';
import { inBatches, isStream, writeFiles } from './output.js';

/** Writes `path` and, unless it is a picture or a device, `path.json` beside it. */
export async function saveCircuit(
  circuit: Circuit,
  path: string,
  format: CircuitFormat,
  budget: Budget,
  watchers: Watchers,
): Promise<void> {
  budget.phase = 'writing';
  const batches = inBatches(circuitLines(circuit, format), budget, watchers);
  if (format === 'dot' || isStream(path)) return writeFiles([path, batches]);
  const fingerprint = new Fingerprint();
  async function* fingerprinted(): AsyncGenerator<string> {
    for await (const batch of batches) {
      fingerprint.add(Buffer.from(batch));
      yield batch;
    }
  }
  // Runs only once the circuit is written.
  function* sidecar(): Pieces {
    yield* sidecarText(circuit.vocabulary, fingerprint.toString(), budget);
  }
  await writeFiles([path, fingerprinted()], [`${path}.json`, inBatches(sidecar(), budget, watchers)]);
}

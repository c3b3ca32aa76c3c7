/**
 * V8 11 (Node 20) has no middle tier, and its optimising compiler takes more than half of a short run. These flags make
 * it start later and inline less. They hold for the whole process, so only the command sets them; and other versions of
 * V8 would print a complaint about them.
 */
export function tuneCompiler(): void {
  if (!process.versions.v8.startsWith('11.')) return;
  process
    .getBuiltinModule('node:v8')
    .setFlagsFromString(
      '--interrupt-budget=400000 --no-baseline-batch-compilation --no-turbo-loop-peeling ' +
        '--max-inlined-bytecode-size=130 --max-inlined-bytecode-size-cumulative=200',
    );
}

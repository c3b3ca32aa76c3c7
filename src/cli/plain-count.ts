// The whole of `chronocount FILE`, bundled on its own so that it starts quickly.
import { runCount } from './run-count.js';
import { runSession } from './session.js';

void runSession({ file: process.argv[2] }, runCount);

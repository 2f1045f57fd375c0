// Prints what the programs report under one tool, in the project that is the working folder.
import { RUNS } from './tools.js';

const found = await RUNS[process.argv[2]]();
process.stdout.write(JSON.stringify(found), () => process.exit());

// Runs hot.js outside a browser, with the calls that only servers have. Its argument is the engine.
import { readFileSync } from 'node:fs';
import process from 'node:process';
import MD5 from 'md5-turbo/compat/md5.js';
import { runHot } from './hot.js';

const result = await runHot(process.argv[2], JSON.parse(readFileSync(0, 'utf8')), {
  'compat/md5.js': ['md5', (input) => new MD5().update(input).digest('hex')],
});
console.log(JSON.stringify(result));

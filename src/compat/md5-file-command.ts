// Stands in for the command of the `md5-file` package.
import { sync } from './md5-file.js';

console.log(sync(process.argv[2]));

// Vitest ends its workers by a signal, before Node would have written their coverage.
import { takeCoverage } from 'node:v8';
import { afterAll } from 'vitest';

afterAll(() => takeCoverage());

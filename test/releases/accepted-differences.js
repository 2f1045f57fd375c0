// The ways in which the working tree may differ from a release. An entry that matches no difference
// fails the tier.
//
// An entry excuses only its `fields`, in the scenarios of its `area` whose names match `scenarios`.
// It applies where the outside reference says that the release was wrong, and that the working tree
// is right or refuses. An entry with `when` applies instead where that function allows the change
// from the old observation to the new. No entry excuses a result that was right and no longer is.

const hasOneMoreMessage = (before, after) => after.messages === before.messages + 1;

export const ACCEPTED_DIFFERENCES = [
  {
    versions: ['1.3.0'],
    area: 'changing-files',
    scenarios: /generator, writer=appends/,
    fields: ['outcome'],
    reason: "A generator's log that another process appended to gave ERR_FILE_CHANGED.",
  },
  {
    versions: ['1.2.0'],
    area: 'checksum-files',
    scenarios:
      /^(two files|a packed copy|the content of a packed|a file and its index|expected_md5 for (an output|a file))/,
    fields: ['entries', 'hasProblems', 'exit', 'output', 'messages'],
    reason: 'In a row with two files, one MD5 was passed over or was given to the wrong file.',
  },
  {
    versions: ['1.3.0'],
    area: 'checksum-files',
    scenarios: /^expected_md5 for an output that is a plain word/,
    fields: ['exit', 'output', 'messages'],
    reason: 'An output whose name has no extension was not checked.',
  },
  {
    versions: ['1.3.0'],
    area: 'checksum-files',
    scenarios: /^two files, (JSON|YAML) bam,/,
    fields: ['entries', 'hasProblems', 'exit', 'output', 'messages'],
    reason: 'In JSON and YAML, records that start with an unknown label ran into each other.',
  },
  {
    versions: ['1.3.0'],
    area: 'checksum-files',
    scenarios: /^(service|further MD5|report),/,
    fields: ['entries', 'hasProblems', 'exit', 'output', 'messages'],
    reason:
      'An intact list failed, since a cell such as a date was taken for a second file, or an empty ' +
      '`error` for a missing MD5.',
  },
  {
    versions: ['1.3.0'],
    area: 'checksum-files',
    scenarios: /error.*: (damaged|missing)/,
    fields: ['messages'],
    when: (before, after) => after.messages === before.messages - 2,
    reason: 'A record with an empty `error` was reported as having no MD5.',
  },
  {
    versions: ['1.2.0'],
    area: 'checksum-files',
    scenarios: /^(service|further MD5),/,
    fields: ['messages'],
    when: hasOneMoreMessage,
    reason: 'A note names the column of further MD5s that was not checked.',
  },
  {
    versions: ['1.2.0', '1.3.0'],
    area: 'checksum-files',
    scenarios: /^(expected_md5 for a packed download|an unchecked expected_)/,
    fields: ['messages'],
    when: hasOneMoreMessage,
    reason: 'A note says that an expected MD5 was not checked.',
  },
  {
    versions: ['1.2.0', '1.3.0'],
    area: 'checksum-files',
    scenarios: /^a report with a word before expected_md5: (intact|damaged)/,
    fields: ['messages'],
    when: hasOneMoreMessage,
    reason: 'A note says that a `checksum` which differs from `expected_md5` was not checked.',
  },
  {
    versions: ['1.3.0'],
    area: 'checksum-files',
    scenarios: /^two files.*-index: parsed/,
    fields: ['entries'],
    when: (before, after) =>
      after.entries.join() === before.entries.filter((entry) => !entry.endsWith('-index')).join(),
    reason: '`parseChecksums` gives a second entry only if the text shows that a cell is a file.',
  },
  {
    versions: ['1.2.0'],
    area: 'checksum-files',
    scenarios: /^two files.*-index: parsed/,
    fields: ['entries'],
    when: (before, after) => before.entries.every((entry) => after.entries.includes(entry)),
    reason: 'A second file whose name has no extension was passed over.',
  },
  {
    versions: ['1.2.0', '1.3.0'],
    area: 'checksum-files',
    scenarios: /^(YAML style|further MD5, YAML)/,
    fields: ['entries', 'hasProblems', 'exit', 'output', 'messages'],
    reason: 'In YAML, a record was lost, or a name that is wrapped over two lines was cut short.',
  },
  {
    versions: ['1.2.0', '1.3.0'],
    area: 'checksum-files',
    scenarios: /^a NUL after the last line/,
    fields: ['messages'],
    when: (before, after) => after.messages === before.messages - 1,
    reason: 'The NUL ends an entry, as with `-z`, and gets no warning as a line of its own.',
  },
  {
    versions: ['1.2.0'],
    area: 'command',
    scenarios: /^a line of .* -w/,
    fields: ['output'],
    reason: 'The warning about a malformed line came after the verdicts, and not in its place.',
  },
  {
    versions: ['1.3.0'],
    area: 'command',
    scenarios: /^(damaged|missing): .*--strip-components/,
    fields: ['messages'],
    when: hasOneMoreMessage,
    reason: 'A note names the file that was read, if a check fails and the list has another name.',
  },
  {
    versions: ['1.3.0'],
    area: 'command',
    scenarios: /--strip-components.*--json/,
    fields: ['output'],
    when: (before, after) => after.output.replace(/,"path":"[^"]*"/g, '') === before.output,
    reason: 'The field `path` names the file that was read, if the list has another name.',
  },
  {
    versions: ['1.2.0'],
    area: 'files',
    scenarios: /(generator|own iterator), action=(?!nothing)/,
    fields: ['faults'],
    reason: 'A file was read only after its producer had gone on, and had changed or removed it.',
  },
  {
    versions: ['1.3.0'],
    area: 'files',
    scenarios: /generator, action=append/,
    fields: ['faults'],
    reason: 'A large file that had only grown gave ERR_FILE_CHANGED.',
  },
  {
    versions: ['1.2.0'],
    area: 'picked-files',
    scenarios: /change=rewritten, moment=during/,
    fields: ['outcome'],
    reason:
      'A file that was rewritten during the call gave the digest of old and new bytes, mixed.',
  },
  {
    versions: ['1.2.0'],
    area: 'picked-files',
    scenarios: /chromium, change=(touched|lengthened), moment=during/,
    fields: ['outcome'],
    when: (_, after) => after.outcome === 'rejects with NotReadableError',
    reason: 'In Chromium a file whose time changes is rejected, since it may have been rewritten.',
  },
  {
    versions: ['1.3.0'],
    area: 'picked-files',
    scenarios: /change=(moved|deleted), moment=during/,
    fields: ['outcome'],
    reason:
      'A file that was moved or deleted during the call was rejected, though it was all read.',
  },
  {
    versions: ['1.3.0'],
    area: 'picked-files',
    scenarios: /firefox, change=rewritten, moment=during.*md5Parts, thread=worker/,
    fields: ['outcome'],
    when: (_, after) => after.outcome === 'rejects with Error',
    reason:
      'The page repeated a task that a worker had rejected, which could mix old and new parts. ' +
      'The call now rejects, as it does on the page.',
  },
  {
    versions: ['1.2.0'],
    area: 'resources',
    scenarios: /md5FileParts.*slow|^args=/,
    fields: ['timesRead', 'exit', 'isComplete'],
    reason:
      'A slow onPart made the file be read many times, and a worker took the last descriptors.',
  },
  {
    versions: ['1.2.0'],
    area: 'roots',
    scenarios: /prefix=\.\.\//,
    fields: ['exit', 'output', 'messages'],
    reason:
      'A name could lead out of any root, so an original could be checked in place of a copy.',
  },
  {
    versions: ['1.3.0'],
    area: 'roots',
    scenarios: /prefix=\.\.\//,
    fields: ['exit', 'output', 'messages'],
    reason: 'A name with `../` was refused, although the root was the working folder.',
  },
  {
    versions: ['1.2.0', '1.3.0'],
    area: 'roots',
    scenarios: /./,
    fields: ['messages'],
    when: (before, after) => after.exit === 1 && after.messages > before.messages,
    reason: 'After a check that fails, notes say where its file was looked for.',
  },
  {
    versions: ['1.2.0'],
    area: 'stream-endings',
    scenarios: /before=/,
    fields: ['read'],
    reason: 'A `read()` after the call threw.',
  },
  {
    versions: ['1.2.0'],
    area: 'stream-endings',
    scenarios: /never calls back|replaced|yauzl 2, stored/,
    fields: ['outcome', 'waitedMs', 'leavesListeners'],
    reason: 'The call waited for a `close` that never came.',
  },
  {
    versions: ['1.3.0'],
    area: 'stream-endings',
    scenarios: /destroy=fails after (400|1900)/,
    fields: ['outcome', 'waitedMs'],
    reason: 'A stream that failed to close after more than 250 ms gave a digest.',
  },
  {
    versions: ['1.3.0'],
    area: 'stream-endings',
    scenarios: /destroy=(takes 400|never calls back)/,
    fields: ['waitedMs'],
    when: (before, after) => before.waitedMs === 250 && [400, 2000].includes(after.waitedMs),
    reason: 'The call waits up to two seconds for a close that has begun, since it may still fail.',
  },
  {
    versions: ['1.2.0'],
    area: 'streams',
    scenarios: /before=/,
    fields: ['read'],
    reason: 'A `read()` after the call threw.',
  },
  {
    versions: ['1.2.0'],
    area: 'types',
    scenarios: /md5Blobs|md5Files|Parts|: type /,
    fields: ['compiles'],
    reason: 'A type in the result could not be named, since its entry point did not export it.',
  },
  {
    versions: ['1.3.0'],
    area: 'types',
    scenarios: /^all of /,
    fields: ['compiles'],
    reason: 'Entry points could not be re-exported together, since each declared the shared types.',
  },
];

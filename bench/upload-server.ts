// Hashes what is uploaded, in a process of its own, and tells its CPU time on request.
import { createHash } from 'node:crypto';
import { createServer, type IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { md5Stream } from 'md5-turbo';

function byHand(request: IncomingMessage): Promise<string> {
  const hasher = createHash('md5');
  return new Promise((resolve) => {
    request.on('data', (chunk) => hasher.update(chunk));
    request.on('end', () => resolve(hasher.digest('hex')));
  });
}

const server = createServer(async (request, response) => {
  if (request.url === '/cpu') {
    const { user, system } = process.cpuUsage();
    response.end(`${(user + system) / 1000}`);
  } else if (request.url === '/slow') {
    const [digest] = await Promise.all([byHand(request), sleep(100)]);
    response.end(digest);
  } else {
    response.end(await (request.url === '/ours' ? md5Stream(request) : byHand(request)));
  }
});
server.listen(0, '127.0.0.1', () => process.send?.(server.address()));
process.on('disconnect', () => process.exit());

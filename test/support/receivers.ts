// Real servers on loopback for documents to go to. Each is stopped when the test that started it ends.
import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer as httpServer, request as httpRequest } from 'node:http';
import { createServer as httpsServer } from 'node:https';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import { Webhook } from 'standardwebhooks';
import { onTestFinished, vi } from 'vitest';
import { programNamed, NEEDS_BUS } from './other-programs.js';
import { freePort, HOST } from './postgresql.ts';

/** Writes `NAME.crt` and `NAME.key`, signed by itself, into a folder. */
export function makeCertificate(folder, name = 'localhost') {
  const [cert, key] = ['crt', 'key'].map((ending) => join(folder, `${name}.${ending}`));
  const curve = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes'];
  const args = ['req', '-x509', ...curve, '-days', '2', '-subj', `/CN=${name}`, '-out', cert, '-keyout', key];
  execFileSync(programNamed('openssl'), args, { stdio: 'pipe' });
  return { cert: readFileSync(cert, 'utf8'), key: readFileSync(key, 'utf8') };
}

/** Gives its port, and `stop`, after which the port refuses connections. */
async function listening(server) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => undefined)));
  await once(server.listen(0, HOST), 'listening');
  const stop = () => {
    for (const socket of sockets) socket.destroy();
    return new Promise((resolve) => server.close(resolve));
  };
  onTestFinished(stop);
  return { port: server.address().port, stop };
}

/** It takes connections, and says nothing. */
export function startSilent() {
  return listening(createServer((socket) => socket.resume()));
}

export function smtpReply(responseCode, message) {
  return Object.assign(new Error(message), { responseCode });
}

/** `refuse(address)` and `afterData(mail)` may give an `smtpReply`. The other options are smtp-server's. */
export async function startMailServer({ refuse, afterData, ...options } = {}) {
  const seen = { mails: [], asked: [], connections: 0 };
  const server = new SMTPServer({
    authOptional: !options.onAuth,
    disableReverseLookup: true,
    disabledCommands: options.key ? [] : ['STARTTLS'],
    onConnect: (_session, done) => done(void seen.connections++),
    onRcptTo({ address }, _session, done) {
      seen.asked.push(address);
      done(refuse?.(address));
    },
    async onData(stream, { envelope, secure, user }, done) {
      const raw = await buffer(stream);
      const [sender, recipients] = [envelope.mailFrom.address, envelope.rcptTo.map(({ address }) => address)];
      const mail = { ...(await PostalMime.parse(raw)), raw: raw.toString(), sender, recipients, secure, user };
      const refusal = await afterData?.(mail);
      if (!refusal) seen.mails.push(mail);
      done(refusal);
    },
    ...options,
  }).on('error', () => undefined);
  const { port, stop } = await listening(server.server);
  const settings = {
    kind: 'mail',
    host: HOST,
    port,
    security: 'none',
    from: 'reports@example.com',
    domains: ['example.com'],
  };
  return Object.assign(seen, { stop, settings });
}

/** `answer(message, response)` gives the status, or nothing to stay silent. A wrong signature gets 401. */
export async function startWebhookReceiver({ answer = () => 204, ...tls } = {}) {
  const [secret, requests] = [`whsec_${randomBytes(32).toString('base64')}`, []];
  const handle = async (request, response) => {
    const [body, { headers, url }] = [await buffer(request), request];
    const message = { url, headers, body, id: headers['webhook-id'] };
    requests.push(message);
    try {
      Object.assign(message, new Webhook(secret).verify(body, headers));
    } catch {
      return response.writeHead(401).end();
    }
    const status = await answer(message, response);
    if (status) response.writeHead(status).end();
  };
  const { port, stop } = await listening(tls.key ? httpsServer(tls, handle) : httpServer(handle));
  return {
    requests,
    stop,
    settings: { kind: 'webhook', url: `${tls.key ? 'https' : 'http'}://${HOST}:${port}/in`, secret },
  };
}

function started(name, args, options) {
  const child = spawn(programNamed(name), args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const ended = once(child, 'exit');
  const stop = () => (child.kill('SIGKILL'), ended);
  onTestFinished(stop);
  return { child, stop };
}

/** The printer will not start without a bus to look for Avahi on. On this one there is none, so it announces nothing. */
async function startEmptyBus(folder) {
  const [address, config] = [`unix:path=${join(folder, 'bus')}`, join(folder, 'bus.conf')];
  const policy = '<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/></policy>';
  writeFileSync(config, `<busconfig><listen>${address}</listen>${policy}</busconfig>`);
  await once(started('dbus-daemon', [`--config-file=${config}`, '--nofork', '--print-address']).child.stdout, 'data');
  return address;
}

/** CUPS's ippeveprinter. It runs `script` for each job, and is busy until that ends. */
export async function startPrinter(folder, { script = '' } = {}) {
  const [port, command, { cert }] = [await freePort(), join(folder, 'print.sh'), makeCertificate(folder)];
  writeFileSync(command, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  const env = { ...process.env, ...(NEEDS_BUS && { DBUS_SYSTEM_BUS_ADDRESS: await startEmptyBus(folder) }) };
  const place = ['-n', 'localhost', '-p', String(port), '-r', 'off', '-d', folder, '-K', folder];
  const args = [...place, '-vv', '-k', '-2', '-c', command, '-f', 'application/pdf,text/plain', 'Test'];
  const { child, stop } = started('ippeveprinter', args, { env });
  const printer = {
    stop,
    certificate: cert,
    log: '',
    settings: { kind: 'printer', url: `ipp://localhost:${port}/ipp/print` },
  };
  child.stderr.on('data', (chunk) => (printer.log += chunk));
  const isUp = async () => {
    const socket = connect(port, HOST);
    await once(socket, 'connect').catch(() => Promise.reject(new Error(`The printer has not started: ${printer.log}`)));
    socket.destroy();
  };
  await vi.waitFor(isUp, 30_000);
  /** What it has been sent, in order. */
  printer.printed = () =>
    readdirSync(folder)
      .filter((name) => /^\d+-.*\.(pdf|dat)$/.test(name))
      .sort((a, b) => parseInt(a) - parseInt(b))
      .map((name) => readFileSync(join(folder, name)));
  return printer;
}

/** Stands before a printer and asks for `login` by HTTP Basic, which ippeveprinter can only check against PAM. */
export async function startLoginGuard({ settings }, login) {
  const { port: inner, pathname } = new URL(settings.url);
  const { port } = await listening(
    httpServer((request, response) => {
      const { method, url: path, headers } = request;
      if (headers.authorization !== `Basic ${Buffer.from(login).toString('base64')}`)
        return void response.writeHead(401, { 'WWW-Authenticate': 'Basic realm="printer"' }).end();
      const passed = { host: HOST, port: inner, method, path, headers: { 'Content-Type': headers['content-type'] } };
      request.pipe(httpRequest(passed, (answer) => answer.pipe(response.writeHead(answer.statusCode))));
    }),
  );
  return { kind: 'printer', url: `ipp://localhost:${port}${pathname}` };
}

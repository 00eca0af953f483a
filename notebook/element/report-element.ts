// <fanfold-report> shows a stored report in any page. The server sends this one file as it is, so it imports nothing.

/** Values for input fields, as they would be typed. An undefined one takes its default. */
export type ReportInputs = Readonly<Record<string, string | number | bigint | undefined>>;

/** Of the server's diagnostics, what the element's own have too. */
export interface ReportDiagnostic {
  readonly code: string;
  readonly message: string;
}

interface Report {
  readonly html: string;
  readonly warnings: number;
}

/** The attributes that are parameters of the route under the same name. */
const PARAMETERS = ['transaction', 'version', 'narrow', 'strict'];

const STYLE = `
:host { display: flex; flex-direction: column; box-sizing: border-box; height: 36rem; border: 1px solid #8b93a1 }
:host([hidden]) { display: none }
iframe { flex: 1; width: 100%; min-height: 0; border: 0 }
iframe[aria-busy] { opacity: 0.4 }
p { margin: 0; padding: 0.5em 0.75em; white-space: pre-wrap; overflow-wrap: anywhere }
[role='alert']:not(:empty) { border-left: 4px solid #b3261e; background: #fdf0ef; color: #7a1712 }`;

/** The server that sent this script. A copy in another's bundle asks the page's own origin. */
const HOME = /^(https?:[^?#]*\/)fanfold-report\.js([?#]|$)/.exec(import.meta.url)?.[1] ?? '/';

class Failure extends Error {
  readonly diagnostics: readonly ReportDiagnostic[];

  constructor(...diagnostics: ReportDiagnostic[]) {
    super(diagnostics[0].message);
    this.diagnostics = diagnostics;
  }
}

function misuse(message: string): Failure {
  return new Failure({ code: 'bad-attribute', message });
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function inputParameters(inputs: unknown): string[][] {
  if (typeof inputs !== 'object' || !inputs || Array.isArray(inputs))
    throw misuse('The inputs must be a JSON object, such as {"SINCE": "2026-01-01"}.');
  return Object.entries(inputs).flatMap(([name, value]: [string, unknown]) => {
    if (value === undefined) return [];
    if (typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint')
      return [[`input.${name}`, String(value)]];
    throw misuse(`The input ${name} must be a text or a number.`);
  });
}

async function fetchReport(url: URL, token: string | undefined, signal: AbortSignal): Promise<Report> {
  const unreached = (message: string) => (): never => {
    throw new Failure({ code: 'no-answer', message });
  };
  // A browser does not tell a page which of the two it was.
  const closed = url.origin === location.origin ? '' : `, or its --embed-origins do not include ${location.origin}`;
  const response = await fetch(url, { signal, headers: token ? { Authorization: `Bearer ${token}` } : {} }).catch(
    unreached(`The server at ${url.origin} does not answer${closed}.`),
  );
  const text = await response.text().catch(unreached('The report broke off before its end.'));
  const warnings = response.headers.get('Fanfold-Warnings');
  if (response.ok && warnings !== null) return { html: text, warnings: Number(warnings) };
  const { diagnostics } = (parsed(text) ?? {}) as { diagnostics?: unknown };
  if (Array.isArray(diagnostics) && diagnostics.length) throw new Failure(...(diagnostics as ReportDiagnostic[]));
  const message = `The answer from ${url.origin}${url.pathname} (status ${response.status}) is not Fanfold's. Check the attribute server.`;
  throw new Failure({ code: 'no-answer', message });
}

function made<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Readonly<Record<string, string>>,
  text = '',
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}

/** The empty sandbox gives the report an origin of its own, in which no script runs. */
function frameOf(html: string, label: string | null): HTMLIFrameElement {
  const head = new DOMParser().parseFromString(/<title>.*?<\/title>/s.exec(html)?.[0] ?? '', 'text/html');
  // In a srcdoc, a link of the contents would lead to the host page.
  const srcdoc = html.replaceAll('<a href="#', '<a href="about:srcdoc#');
  return made('iframe', { sandbox: '', part: 'frame', title: label || head.title || 'Report', srcdoc });
}

export class FanfoldReport extends HTMLElement {
  static readonly observedAttributes = ['server', 'library', 'notebook', 'inputs', 'token', 'label', ...PARAMETERS];

  readonly #status = made('div', { role: 'status', part: 'status' });
  readonly #alert = made('div', { role: 'alert', part: 'error' });
  #frame?: HTMLIFrameElement;
  #running?: AbortController;
  #inputs?: ReportInputs | string;
  #token?: string;

  constructor() {
    super();
    const [root, sheet] = [this.attachShadow({ mode: 'open' }), new CSSStyleSheet()];
    sheet.replaceSync(STYLE);
    root.adoptedStyleSheets = [sheet];
    root.append(this.#status, this.#alert);
  }

  /** An object, or its JSON. It goes before the attribute. */
  get inputs(): ReportInputs | string | undefined {
    return this.#inputs ?? this.getAttribute('inputs') ?? undefined;
  }

  set inputs(inputs: ReportInputs | string | undefined) {
    this.#inputs = inputs;
    this.reload();
  }

  /** It goes before the attribute, and stays out of the page's markup. */
  get token(): string | undefined {
    return this.#token ?? this.getAttribute('token') ?? undefined;
  }

  set token(token: string | undefined) {
    this.#token = token;
    this.reload();
  }

  /** Runs the report again. Calls and changes that come together make one request, and end the one before. */
  reload(): void {
    this.#running?.abort();
    const { signal } = (this.#running = new AbortController());
    queueMicrotask(() => void (this.isConnected && !signal.aborted && this.#run(signal)));
  }

  connectedCallback(): void {
    // A property that was set before this script had loaded hides its accessor.
    for (const key of ['inputs', 'token'] as const) {
      if (!Object.hasOwn(this, key)) continue;
      const value = this[key];
      Reflect.deleteProperty(this, key);
      Reflect.set(this, key, value);
    }
    this.reload();
  }

  disconnectedCallback(): void {
    this.#running?.abort();
  }

  attributeChangedCallback(_name: string, before: string | null, after: string | null): void {
    if (before !== after) this.reload();
  }

  #address(): URL {
    const [library, notebook] = ['library', 'notebook'].map((name) => {
      const value = this.getAttribute(name);
      if (!value) throw misuse(`The attribute ${name} is missing.`);
      return encodeURIComponent(value);
    });
    const server = (this.getAttribute('server') || HOME).replace(/\/?$/, '/');
    if (!URL.canParse(server, document.baseURI)) throw misuse('The attribute server must be a URL.');
    const url = new URL(`${server}api/v1/libraries/${library}/notebooks/${notebook}/render`, document.baseURI);
    const given = PARAMETERS.flatMap((name) => {
      const value = this.getAttribute(name);
      return value || (value === '' && name === 'strict') ? [[name, value]] : [];
    });
    const inputs = typeof this.inputs === 'string' ? parsed(this.inputs || '{}') : (this.inputs ?? {});
    url.search = String(new URLSearchParams([['format', 'html'], ...given, ...inputParameters(inputs)]));
    return url;
  }

  async #run(signal: AbortSignal): Promise<void> {
    this.#show('loading', 'Loading the report…');
    this.#frame?.setAttribute('aria-busy', 'true');
    try {
      if (/[^ -~]/.test(this.token?.trim() ?? '')) throw misuse('The token has a character that no token has.');
      const { html, warnings } = await fetchReport(this.#address(), this.token?.trim(), signal);
      if (signal.aborted) return;
      this.#replaceFrame(frameOf(html, this.getAttribute('label')));
      this.#show('ready', warnings ? `This report has ${warnings} warning${warnings > 1 ? 's' : ''}.` : '');
      this.dispatchEvent(new CustomEvent('fanfold-load', { bubbles: true, detail: { warnings } }));
    } catch (thrown) {
      if (signal.aborted) return;
      if (!(thrown instanceof Failure)) throw thrown;
      const { diagnostics } = thrown;
      // The last report's figures are not those that were asked for.
      this.#replaceFrame();
      this.#show('error', '', ['The report cannot be shown.', ...diagnostics.map(({ message }) => message)]);
      this.dispatchEvent(new CustomEvent('fanfold-error', { bubbles: true, detail: { diagnostics } }));
    }
  }

  /** A new frame, since loading into the old one would add to the page's history. */
  #replaceFrame(frame?: HTMLIFrameElement): void {
    this.#frame?.remove();
    this.#frame = frame;
    if (frame) this.#alert.after(frame);
  }

  #show(state: 'loading' | 'ready' | 'error', status: string, errors: readonly string[] = []): void {
    this.setAttribute('state', state);
    this.#status.replaceChildren(...(status ? [made('p', {}, status)] : []));
    this.#alert.replaceChildren(...errors.map((text) => made('p', {}, text)));
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'fanfold-report': FanfoldReport;
  }

  interface GlobalEventHandlersEventMap {
    'fanfold-load': CustomEvent<{ readonly warnings: number }>;
    'fanfold-error': CustomEvent<{ readonly diagnostics: readonly ReportDiagnostic[] }>;
  }
}

if (!customElements.get('fanfold-report')) customElements.define('fanfold-report', FanfoldReport);

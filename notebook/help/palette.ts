import { html, nothing } from 'lit';
import { openDialog } from '../controls/dialog.ts';
import { valueOf } from '../controls/form.ts';
import { type Command, matching } from './commands.ts';

export function openPalette(commands: readonly Command[]): void {
  let [text, at] = ['', 0];
  openDialog({
    title: 'Commands',
    size: 'palette',
    body: ({ close, redraw }) => {
      const found = matching(commands, text);
      const run = (command?: Command): void => command && (close(), void command.run());
      const key = (event: KeyboardEvent): void => {
        const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
        if (step === undefined) return;
        event.preventDefault();
        if (!step) return run(found.at(at));
        at = (at + step + found.length) % found.length;
        redraw();
        document.getElementById(`command-${at}`)?.scrollIntoView({ block: 'nearest' });
      };
      const option = (command: Command, i: number): unknown =>
        html`<li id="command-${i}" role="option" aria-selected=${i === at} @click=${() => run(command)}>
          <span>${command.title}</span><code>${command.names[0]?.toUpperCase()}</code>
        </li>`;
      return html`<input
          role="combobox"
          aria-label="Command"
          aria-expanded=${found.length > 0}
          aria-controls="commands"
          aria-activedescendant=${found.length ? `command-${at}` : nothing}
          placeholder="What do you want to do? Plain words, or RUN, COUNT, SEQ…"
          autocomplete="off"
          spellcheck="false"
          data-own-undo
          @input=${(event: Event) => (([text, at] = [valueOf(event), 0]), redraw())}
          @keydown=${key}
        />
        <ul id="commands" role="listbox" aria-label="Commands" ?hidden=${!found.length}>
          ${found.map(option)}
        </ul>
        ${found.length ? nothing : html`<p class="explanation" role="status">No command matches.</p>`}`;
    },
  });
}

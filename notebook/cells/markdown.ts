import DOMPurify from 'dompurify';
import { Marked } from 'marked';

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

// HTML in a note stays text, and a picture becomes a link, since showing it would ask another host.
const markdown = new Marked({
  renderer: {
    html: ({ text }) => escaped(text),
    image: ({ href, text }) => `<a href="${escaped(href)}">${escaped(text || href)}</a>`,
    checkbox: ({ checked }) => (checked ? '☑ ' : '☐ '),
  },
});

export function rendered(text: string): DocumentFragment | null {
  const fragment = DOMPurify.sanitize(markdown.parse(text, { async: false }), {
    RETURN_DOM_FRAGMENT: true,
    FORBID_TAGS: ['img', 'style'],
  });
  for (const link of fragment?.querySelectorAll('a') ?? [])
    Object.assign(link, { target: '_blank', rel: 'noopener noreferrer' });
  return fragment;
}

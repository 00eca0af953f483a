/// <reference types="vite/client" />
import { config } from 'zod/v4/core';
import { followOtherTabs } from './account/other-tabs.ts';
import { toast } from './controls/toast.ts';
import './pages/app.ts';
import { loadPreferences } from './store/preferences.ts';
import './styles/index.css';
import { isTeam } from './team/me.ts';

// The page may not generate code, and the browser reports even Zod's test of that as a violation.
config({ jitless: true });

if (isTeam()) followOtherTabs();
await loadPreferences();
document.body.prepend(document.createElement('ff-app'));

// After the first paint, fetch the rest: for the first drop, and for working offline.
requestAnimationFrame(() =>
  setTimeout(() => {
    import('./pages/opening.ts').catch(() =>
      toast('A part of the page could not be loaded. Reload it when you are online.'),
    );
    if ('serviceWorker' in navigator) navigator.serviceWorker.register('./service-worker.js').catch(() => undefined);
  }),
);

// What the pages about the server take for granted.
import { join } from 'node:path';

export const API = 'http://127.0.0.1:4132/api/v1';

/** A store, with the shared file ORDERS. Most commands make none. */
export const STORE = 'fanfold admin files add ORDERS --upload orders.csv';

/** The user ann, who is a member of the library sales, which has the notebook monthly. */
export const TEAM = `${STORE}
fanfold admin users add ann
fanfold admin libraries add sales --users ann
fanfold admin notebooks publish sales.fanfold.yaml sales/monthly`;

/** The replacement of the manual's folder for a store. */
export const HOME = { '/var/lib/fanfold': (desk) => join(desk.folder, 'home') };

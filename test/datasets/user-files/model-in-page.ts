import { browserShelf } from '../../../notebook/store/shelf.ts';
import { checkModel } from './model.ts';

globalThis.checkModel = () => checkModel(browserShelf);

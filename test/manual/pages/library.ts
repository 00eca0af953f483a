import { expect } from 'vitest';

export default {
  blocks: {
    async 'yaml-language-server'(desk, text) {
      const schema = JSON.parse(desk.read(text.split('$schema=')[1]));
      expect(schema.properties).toHaveProperty('transactions');
    },
  },
};

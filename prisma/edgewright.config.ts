import { defineConfig } from 'edgewright';
import { seed } from './seed.js';

export default defineConfig({ schema: '.', seed, subscriptions: true });

import { type Mentions } from '../planning/mentions.ts';

export const chartMentions: Mentions = () => [];

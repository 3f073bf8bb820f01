// Comments may come before the directive.
'use server';
import { exec } from 'child_process';

export const run = async (state, { line }) => exec(line); // want command-injection

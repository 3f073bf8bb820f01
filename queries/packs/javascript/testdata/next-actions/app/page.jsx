import { exec } from 'child_process';

export function helper(line) { exec(line); }

export default function Page() {
  async function save(form) {
    'use server';
    exec(form.get('line')); // want command-injection
  }
  return <form action={save} />;
}

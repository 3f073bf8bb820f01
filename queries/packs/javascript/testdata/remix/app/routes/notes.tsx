import { json } from '@remix-run/node';
import { useLoaderData } from '@remix-run/react';

export const loader = ({ params }) => json({ title: params.title, kind: 'note' });

export default function Note() {
  const { title, kind } = useLoaderData();
  return [
    <p dangerouslySetInnerHTML={{ __html: title }} />, // want xss
    <p dangerouslySetInnerHTML={{ __html: kind }} />,
  ];
}

import { NextResponse } from 'next/server';

export async function POST(request) {
  const { next } = await request.json();
  return NextResponse.redirect(next); // want open-redirect
}

import { NextResponse, type NextRequest } from "next/server";

export function GET(req: NextRequest) {
  const next = req.nextUrl.searchParams.get("next");
  if (!next) return NextResponse.redirect(new URL(`/login?from=${req.nextUrl.pathname}`, req.nextUrl));
  return NextResponse.redirect(new URL(next, req.url)); // want open-redirect
}

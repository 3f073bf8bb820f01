import { NextRequest, NextResponse } from "next/server";

export function middleware(request: NextRequest) {
  const copy = request.nextUrl.clone(), moved = request.nextUrl.clone();
  NextResponse.redirect(new URL("/login", request.nextUrl));
  NextResponse.redirect(copy.searchParams.get("next")); // want open-redirect
  moved.host = request.headers.get("x-tenant");
  return NextResponse.rewrite(moved); // want ssrf
}

import { Controller, Get, Query, UseGuards } from "@nestjs/common";
import { AdminGuard, Roles, SessionGuard } from "./guards";

@Controller()
export class Hooks {
  @Get() @UseGuards(SessionGuard, AdminGuard)
  guarded(@Query("url") url: string) { fetch(url); } // level administrator

  @Get() @UseGuards(SessionGuard)
  member(@Query("url") url: string) { fetch(url); } // level kept

  @Get() @Roles("admin")
  role(@Query("url") url: string) { fetch(url); } // level administrator

  @Get() @Roles("admin", "editor")
  roles(@Query("url") url: string) { fetch(url); } // level kept
}

import { Controller, Get, Query, Render } from "@nestjs/common";

@Controller()
export class Pages {
  @Get()
  @Render("nest")
  home(@Query("q") q: string) {
    return { q, title: "Shop" };
  }
}

import { Body, Controller, ExecutionContext, Get, Header, Injectable, Post, Query, Render, UploadedFile } from '@nestjs/common';
import { readFileSync } from 'fs';

@Injectable()
class Greeter {
  greet(name) { return `Hello ${name}`; }
  wrap(name) { return { name }; }
}

export class Guard {
  canActivate(context: ExecutionContext) {
    return readFileSync(context.switchToHttp().getRequest().headers.key); // want path-traversal
  }
}

@Controller()
export class Pages {
  constructor(private greeter: Greeter) {}
  @Get() text(@Query('n') n: string) { return this.greeter.greet(n); } // want xss
  @Get() json(@Query('n') n: string) { return this.greeter.wrap(n); }
  @Post() echo(@Body() body) { return body; }
  @Get() @Header('Content-Type', 'text/plain') plain(@Query('n') n: string) { return n; }
  @Get() @Header('Content-Type', 'text/html') page(@Query() query) { return query.n; } // want xss
  @Post() upload(@UploadedFile() file) {
    readFileSync(file.path);
    readFileSync(file.originalname); // want path-traversal
  }
}

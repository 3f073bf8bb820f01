import java.util.*;
import javax.servlet.http.*;

// Fifty harmless calls come before the one that matters.
public class Signup extends HttpServlet {
  static class Form { String f0, f1, f2, f3, f4, f5, f6, f7, f8, f9, f10, f11; }

  protected void doGet(HttpServletRequest in, HttpServletResponse out) throws Exception {
    Form form = new Form();
    form.f0 = in.getParameter("p0");
    form.f1 = in.getParameter("p1");
    form.f2 = in.getParameter("p2");
    form.f3 = in.getParameter("p3");
    form.f4 = in.getParameter("p4");
    form.f5 = in.getParameter("p5");
    form.f6 = in.getParameter("p6");
    form.f7 = in.getParameter("p7");
    form.f8 = in.getParameter("p8");
    form.f9 = in.getParameter("p9");
    form.f10 = in.getParameter("p10");
    form.f11 = in.getParameter("p11");
    handle(form);
  }

  void handle(Form form) throws Exception {
    h0(); h1(); h2(); h3(); h4(); h5(); h6(); h7(); h8(); h9();
    h10(); h11(); h12(); h13(); h14(); h15(); h16(); h17(); h18(); h19();
    h20(); h21(); h22(); h23(); h24(); h25(); h26(); h27(); h28(); h29();
    h30(); h31(); h32(); h33(); h34(); h35(); h36(); h37(); h38(); h39();
    h40(); h41(); h42(); h43(); h44(); h45(); h46(); h47(); h48(); h49();
    store(form);
  }

  void store(Form form) throws Exception {
    Runtime.getRuntime().exec(form.f0); // want command-injection
    Runtime.getRuntime().exec(form.f1); // want command-injection
    Runtime.getRuntime().exec(form.f2); // want command-injection
    Runtime.getRuntime().exec(form.f3); // want command-injection
    Runtime.getRuntime().exec(form.f4); // want command-injection
    Runtime.getRuntime().exec(form.f5); // want command-injection
    Runtime.getRuntime().exec(form.f6); // want command-injection
    Runtime.getRuntime().exec(form.f7); // want command-injection
    Runtime.getRuntime().exec(form.f8); // want command-injection
    Runtime.getRuntime().exec(form.f9); // want command-injection
    Runtime.getRuntime().exec(form.f10); // want command-injection
    Runtime.getRuntime().exec(form.f11); // want command-injection
  }

  void h0() { System.out.println("0"); }
  void h1() { System.out.println("1"); }
  void h2() { System.out.println("2"); }
  void h3() { System.out.println("3"); }
  void h4() { System.out.println("4"); }
  void h5() { System.out.println("5"); }
  void h6() { System.out.println("6"); }
  void h7() { System.out.println("7"); }
  void h8() { System.out.println("8"); }
  void h9() { System.out.println("9"); }
  void h10() { System.out.println("10"); }
  void h11() { System.out.println("11"); }
  void h12() { System.out.println("12"); }
  void h13() { System.out.println("13"); }
  void h14() { System.out.println("14"); }
  void h15() { System.out.println("15"); }
  void h16() { System.out.println("16"); }
  void h17() { System.out.println("17"); }
  void h18() { System.out.println("18"); }
  void h19() { System.out.println("19"); }
  void h20() { System.out.println("20"); }
  void h21() { System.out.println("21"); }
  void h22() { System.out.println("22"); }
  void h23() { System.out.println("23"); }
  void h24() { System.out.println("24"); }
  void h25() { System.out.println("25"); }
  void h26() { System.out.println("26"); }
  void h27() { System.out.println("27"); }
  void h28() { System.out.println("28"); }
  void h29() { System.out.println("29"); }
  void h30() { System.out.println("30"); }
  void h31() { System.out.println("31"); }
  void h32() { System.out.println("32"); }
  void h33() { System.out.println("33"); }
  void h34() { System.out.println("34"); }
  void h35() { System.out.println("35"); }
  void h36() { System.out.println("36"); }
  void h37() { System.out.println("37"); }
  void h38() { System.out.println("38"); }
  void h39() { System.out.println("39"); }
  void h40() { System.out.println("40"); }
  void h41() { System.out.println("41"); }
  void h42() { System.out.println("42"); }
  void h43() { System.out.println("43"); }
  void h44() { System.out.println("44"); }
  void h45() { System.out.println("45"); }
  void h46() { System.out.println("46"); }
  void h47() { System.out.println("47"); }
  void h48() { System.out.println("48"); }
  void h49() { System.out.println("49"); }
}

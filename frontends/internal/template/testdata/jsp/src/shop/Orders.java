package shop;

import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.*;
import java.util.*;

public class Orders extends HttpServlet {
  private static final String VIEWS = "/WEB-INF/views/";

  protected void doGet(HttpServletRequest in, HttpServletResponse out) throws Exception {
    Order order = new Order();
    order.setNote(in.getParameter("note"));
    order.setState("open");
    List<Order> orders = new ArrayList<>();
    orders.add(order);
    Map<String, String> labels = new HashMap<>();
    labels.put("gift", in.getParameter("gift"));
    in.setAttribute("orders", orders);
    in.setAttribute("order", order);
    in.setAttribute("labels", labels);
    in.setAttribute("q", in.getParameter("q"));
    in.setAttribute("page", Integer.parseInt(in.getParameter("page")));
    in.getSession().setAttribute("nick", in.getParameter("nick")); // want trust-boundary
    RequestDispatcher view = getServletContext().getRequestDispatcher(VIEWS + "orders.jsp");
    view.forward(in, out);
  }

  protected void doPost(HttpServletRequest in, HttpServletResponse out) throws Exception {
    in.setAttribute("q", "saved");
    show("saved", in, out);
  }

  protected void doPut(HttpServletRequest in, HttpServletResponse out) throws Exception {
    in.setAttribute("q", in.getParameter("q"));
    show("failed", in, out);
  }

  private void show(String name, HttpServletRequest in, HttpServletResponse out) throws Exception {
    in.getRequestDispatcher(VIEWS + name + ".jsp").forward(in, out);
  }
}

package shop;

public class Order {
  private String note, state;
  private long id;

  public String getNote() { return note; }
  public void setNote(String note) { this.note = note; }
  public String getState() { return state; }
  public void setState(String state) { this.state = state; }
  public long getId() { return id; }
  public String getPlainNote() { return note.replaceAll("[^a-z ]", ""); }
  public String getSummary() { return state + ": " + note; }
}

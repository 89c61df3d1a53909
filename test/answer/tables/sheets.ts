// Small invented sheets, of the kinds that teams keep.
export const SHEETS = {
  "orders.csv": `Order ID,Order date,Region,Product,Customer,Units,Unit price,Revenue
1001,2024-01-15,North,Widget,Acme,10,2.50,25
1002,2024-01-20,South,Gadget,Birch,4,100,400
1003,2024-02-03,North,Gadget,Acme,2,100,200
1004,2024-03-09,West,Widget,O'Neil,40,2.50,100
1005,2024-03-28,South,Widget,Birch,20,2.50,50
1006,2025-03-01,North,Gizmo,Cobalt,1,1200,1200`,
  "budget.csv": `Department,Category,Owner,Budget,Actual,Approved
Marketing,Travel,Ana Silva,"$12,000","$13,500.50",Yes
Marketing,Software,Ana Silva,"$8,000","$7,200",Yes
Engineering,Travel,Ben Okafor,"$9,000","$4,100",No
IT,,Chen Wei,"$25,000","$21,000",No
Total,,,"$54,000","$45,800.50",`,
  "employees.csv": `Name,Team,Title,Salary,Age,Country,Remote,Grade,Vacation days
Dana Levi,Growth,Designer,72000,34,PT,TRUE,A,25
Eli Novak,Platform,Senior Engineer,98000,41,US,FALSE,A+,30
Fay Adams,Platform,Engineer,98000,28,US,TRUE,B,25
Gus Berg,Support,Agent,45000,52,,TRUE,A,20`,
  "survey.csv": `gender,satisfaction,nps,would_recommend
1,Very satisfied,9,Yes
2,Satisfied,8,Yes
1,Not satisfied,3,No
1,Satisfied,6,Yes`,
  "survey-codebook.md": "- gender: Gender of the respondent, 1 = Female, 2 = Male\n- nps: Likelihood score",
  "invoices.csv": "Supplier,Currency,Amount\nNordwind,EUR,100\nNordwind,USD,50\nPine,EUR,30",
  "handbook.md": "# Vacation\n\nEmployees have 27 vacation days a year.",
};
